// Which of the library's functions keeps an attribute current. Go decides, as it does for the browser's JSX.

import { ask, closures, library, summary } from "kastro:core";
import type { BoundAttribute } from "./bindings";

const setters = new Map<string, Bridge.Calls["setter"]["out"]>();

function setter(tag: string, prop: string, isText: boolean): Bridge.Calls["setter"]["out"] {
  const key = `${tag} ${prop} ${isText}`;
  const known = setters.get(key) ?? ask("setter", { tag, prop, isText });
  setters.set(key, known);
  return known;
}

/** Returns the function for a bound attribute, and its operands after the element. */
export function setterOf(tag: string, { prop, bound, parts }: BoundAttribute): [helper: object, ...operands: unknown[]] {
  if (parts) return [library("style"), ...parts];
  const code = closures.get(bound as object);
  const { helper, name } = setter(tag, prop, !!code && summary(code).givesPrimitive);
  return name ? [library(helper), name, bound] : [library(helper), bound];
}

/** Reports whether what is bound to a prop is a condition, as for `disabled` and `checked`. */
export const isCondition = (prop: string): boolean => ["toggle", "property"].includes(setter("", prop, false).helper);
