// Tells whether a step could come to the browser on a path that the build did not take, by way
// of the objects and the packages that it is handed:
//
//   rows.forEach((row) => row.due < Date.now() && row.element.remove());
//   if (isNewYear()) confetti();
//   if (isLate()) store.set("closed");      // with a subscriber that changes the page

import { isObject, onNewPass, page } from "../page";
import { type Closure, bound, classes, closures, proxies, summary } from "../values/closures";
import { isNamespace } from "../values/instances";
import { isRecord } from "../values/kinds";
import { Node, Template } from "../values/markup";
import { authorOf, isList, isOpaque } from "../values/natures";
import { isPackageExport, isUsedAtBuild, runsInBrowser } from "../values/packages";
import { own } from "../values/slots";
import type { Step } from "../values/step";
import { type Hop, effectsOf, follow, isBrowsers, reachesBrowser } from "./reach";
import { contentsOf } from "./survey";

/** What is known to lead to nothing of the browser's, for declarations and for other steps. */
let known: Record<"declarations" | "others", Set<unknown>> | undefined;
let hasSubscriber: boolean | undefined;
onNewPass(() => (known = hasSubscriber = undefined));

/** Reports whether a step names a package's export or an opaque object. */
export function usesHidden(step: Step): boolean {
  return effectsOf(step).trails.some(({ hops }) => hops.some(({ value }) => isPackageExport(value) || isOpaque(value)));
}

/** Reports whether hidden code may hold a callback that uses the browser. */
function mayCallBack(): boolean {
  return (hasSubscriber ??= page.ran.some((step) => !step.nests && usesHidden(step) && reachesBrowser(step)));
}

/** Returns what an object, a function or a step leads to next, or true if it is the browser's. */
function next(value: object, code: Closure | undefined, declares: boolean): unknown[] | true {
  if (code) {
    const { browser, uses } = summary(code);
    const hops = uses.map((use) => ({ use, last: follow(code, undefined, use).at(-1) as Hop }));
    if (browser || hops.some(({ last }) => isBrowsers(last))) return true;
    return hops.flatMap(({ use, last }) => [last.value, last.get, last.set, use.mode === "call" ? last.holder : undefined]);
  }
  if (isBrowsers({ value })) return true;
  // A declaration is taken to call a package for the result, which the page may not even read.
  if (declares && (isPackageExport(value) || isOpaque(value))) return [];
  if (isPackageExport(value)) return (runsInBrowser(value.index) && (!isUsedAtBuild(value.index) || mayCallBack())) || [];
  if (proxies.has(value)) return [proxies.get(value)];
  if (isOpaque(value)) return mayCallBack() || [];
  if (typeof value === "function") return bound.get(value) ?? [];
  const isData = value === globalThis || isRecord(value) || isNamespace(value) || ArrayBuffer.isView(value) || value instanceof Node || value instanceof Template;
  if (isData) return [];
  if (!isList(value) && Object.getOwnPropertyNames(value).some((key) => isBrowsers(own(value, key) ?? { value: undefined }))) return true;
  const proto = Object.getPrototypeOf(value) as object | null;
  const maker: unknown = proto && Object.getOwnPropertyDescriptor(proto, "constructor")?.value;
  return [...contentsOf(value), typeof maker === "function" && authorOf(maker) === "site" ? proto : undefined];
}

/** The steps whose results it read count too: on another path they give it other objects. */
export function leadsToBrowser(step: Step): boolean {
  const steps = new Set([step]);
  const seen = new Set<unknown>([step]);
  const { declares } = summary(step);
  known ??= { declarations: new Set(), others: new Set() };
  const plain = declares ? known.declarations : known.others;
  for (const value of seen as Set<object>) {
    const isStep = steps.has(value as Step);
    const found = next(value, isStep ? (value as Step) : (closures.get(value) ?? classes.get(value)), declares);
    if (found === true) return true;
    for (const input of (isStep && (value as Step).inputs) || []) if (steps.add(input) && !plain.has(input)) seen.add(input);
    for (const item of found) if (isObject(item) && !plain.has(item)) seen.add(item);
  }
  for (const value of seen) plain.add(value);
  return false;
}
