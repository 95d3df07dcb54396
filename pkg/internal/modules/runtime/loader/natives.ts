// The modules that the runtime provides itself. They hold no state, so one copy
// serves every page.

import { drawing } from "../assets/drawings";
import { Image } from "../assets/images";
import { contentModule } from "../content/entries";
import { feedModule, siteModule } from "../content/site";
import { Fault } from "../page";
import { domModule } from "../render/dom";
import { i18nModule } from "../render/i18n";
import { buildOnly } from "../values/kinds";
import { Gate, Node, Template, keyOf } from "../values/markup";
import { builtIn } from "../values/natures";
import { standsFor } from "../values/recipes";
import { loadNative } from "./loader";
import * as core from "../core";

const made = new Map<string, Record<string, unknown>>();

function css(): never {
  throw new Fault("css can be used only as a template tag, under the name that it was imported by", "Write css`.name { … }`.");
}

function create(name: string): Record<string, unknown> {
  switch (name) {
    case "kastro/dom":
      return domModule();
    case "kastro/i18n": {
      const namespace = i18nModule();
      for (const key of ["localize", "translations"]) buildOnly.set(namespace[key] as object, `${key}()`);
      return namespace;
    }
    case "kastro/site":
      return siteModule();
    case "kastro/content":
      return forBuild(name, contentModule);
    case "kastro/feed":
      return forBuild(name, feedModule());
    case "kastro/state":
    case "kastro/context":
      return fromElsewhere(name);
    case "kastro/css":
      return { css, default: css };
    case "kastro:internal":
      standsFor(Image, "Image");
      return { Gate, Image, drawing, keyOf };
  }
  return forBuild(name, fromElsewhere(name));
}

function forBuild(name: string, namespace: Record<string, unknown>): Record<string, unknown> {
  for (const value of [namespace, ...Object.values(namespace)]) {
    if (value instanceof Object && !builtIn(value)) buildOnly.set(value, name);
  }
  return namespace;
}

/** See modules.Catalog.Script. */
type Script = (module: object, require: (name: string) => object) => Record<string, unknown>;

/** A VM loads each once, and one that throws is run again for the next page. */
const scripts = new Map<string, Script | undefined>();

/** Returns the exports of a module that has a script of its own, or else of one of Node's. */
function fromElsewhere(name: string): Record<string, unknown> {
  if (!scripts.has(name)) scripts.set(name, loadNative(name) as Script | undefined);
  const script = scripts.get(name);
  return script ? { ...script({}, (other) => (other === "kastro:core" ? core : nativeModule(other))) } : __engine.node(name);
}

export function nativeModule(name: string): Record<string, unknown> {
  let namespace = made.get(name);
  if (!namespace) made.set(name, (namespace = create(name)));
  return namespace;
}

// A package that takes React's elements, as satori does, finds in JSX a component that gives those.
for (const { prototype } of [Template, Node]) {
  Object.defineProperty(prototype, "type", {
    get(this: Template | Node) {
      return () => (nativeModule("kastro:elements").toElements as (markup: unknown) => unknown)(this);
    },
  });
}
