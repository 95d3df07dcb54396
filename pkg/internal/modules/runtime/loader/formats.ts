// What importing each kind of file gives. The site's code and packages are the loader's own.

import { fontComponent, workerComponent } from "../assets/fonts";
import { imageComponent } from "../assets/images";
import { useSheet } from "../assets/sheets";
import { markdownModule } from "../content/entries";
import type { Definition, Namespace } from "../values/instances";
import type { Picture } from "../values/kinds";
import { dataNamespace } from "./data";
import type { Formats } from "./loader";
import { nativeModule } from "./natives";

function namespaceOf(module: Definition, id: number): Namespace {
  if (module.kind === "json" || module.kind === "data") return dataNamespace(module, id);
  if (module.kind === "native") return nativeModule(module.text);
  if (module.kind === "markdown") return markdownModule(module.index);
  const namespace = Object.create(null) as Namespace;
  switch (module.kind) {
    case "text":
      namespace.default = module.text;
      break;
    case "image":
      namespace.default = imageComponent(JSON.parse(module.text) as Picture);
      break;
    case "font":
      namespace.default = fontComponent(...(JSON.parse(module.text) as Parameters<typeof fontComponent>));
      break;
    case "worker":
      namespace.default = workerComponent(module.text);
  }
  return namespace;
}

export const formats: Formats = {
  namespaceOf,
  evaluate(module, namespace) {
    if (module.kind !== "sheet") return;
    const sheet = useSheet(module.index);
    if (module.named) Object.assign(namespace, sheet);
    namespace.default = sheet;
  },
};
