// kastro/dom as the build sees it. kastro/browser.ts has what the browser runs.

import { requireModule } from "../loader/loader";
import { ask, page } from "../page";
import { runLater } from "../steps/steps";
import { noteVolatile } from "../steps/volatile";
import { browserViews, domObjects } from "../values/kinds";
import { element, twins } from "../values/standins";
import { touch } from "../values/step";
import { isTranslated, translate } from "./i18n";

/** Returns the functions that stand for kastro/dom in the browser. */
export function browserSide(): Record<string, (...args: unknown[]) => unknown> {
  return requireModule(ask("browserModule")) as ReturnType<typeof browserSide>;
}

function twin<T extends object>(name: string, fn: T, browserOnly = false): T {
  twins.set(fn, { name, browserOnly });
  return fn;
}

function browserOnly(name: string): () => never {
  return twin(name, () => touch("the page's elements"), true);
}

/** With no argument at all, the element gets an id that nothing else has. */
function namedElement(tag: string, args: unknown[]): object {
  const made = element(tag, args.length > 0 ? args[0] : `Z_${(page.unnamed++).toString(36)}`);
  page.binder?.noteState(made, tag);
  return made;
}

function isBuild(): boolean {
  const step = page.open.at(-1);
  if (step) step.twice = true;
  noteVolatile();
  return true;
}

export function domModule(): Record<string, unknown> {
  const members: Record<string, unknown> = {
    byId: twin("byId", (id: unknown) => element("", id)),
    text: Object.freeze(Object.fromEntries(["update", "setPreserve", "appendPreserve"].map((name) => [name, browserOnly(name)]))),
    run: twin("run", runLater),
    schedule: twin("schedule", (fn: unknown, delay: unknown) => runLater(browserSide().scheduled?.(fn, delay))),
    i18n: twin("i18n", (texts: unknown) => (isTranslated(texts) ? translate(texts) : texts)),
  };
  for (const name of ["show", "hide", "showById", "hideById", "bindDropdown"]) members[name] = browserOnly(name);
  for (const tag of ask("tags") ?? []) members[tag] = twin("byId", (...id: unknown[]) => namedElement(tag, id));

  const dom = { ...members };
  domObjects.set(members.text as object, "dom.text");
  const namespace = { ...members, default: dom };
  for (const object of [dom, namespace]) {
    Object.defineProperties(object, { GEN: { get: isBuild }, Lang: { get: () => page.request.lang } });
    domObjects.set(object, "dom");
    browserViews.set(Object.freeze(object), () => ({ GEN: false, Lang: page.request.lang }));
  }
  return namespace;
}
