// Values that the browser makes by calling its library, and does not copy; see package library.

import { PackageExport } from "./packages";

/** As link.object has it, but with the values themselves in `args` and `calls`. */
export interface Recipe {
  kind: "result" | "calls" | "twin";
  args?: unknown[];
  calls?: Call[];
  name?: string;
  site?: number;
  signal?: boolean;
  /** The call is made where the value is used, each time. */
  inline?: boolean;
}

export interface Call {
  /** A function and its arguments. */
  values: unknown[];
  site: number;
}

export const recipes = new WeakMap<object, () => Recipe>();

/** Signals and computeds. The browser's code may change one without the build having to follow that. */
export const signals = new WeakSet<object>();

export const library = (name: string): object => PackageExport.of(-1, name);

export const resultOf = (name: string, ...args: unknown[]): Recipe => ({ kind: "result", args: [library(name), ...args] });

/** Returns an object that is nothing but what the browser makes. */
export function madeBy(recipe: Recipe): object {
  const made = {};
  recipes.set(made, () => recipe);
  return made;
}

/** Has the script use the library's function of some name in place of one of the runtime's. */
export function standsFor(fn: object, name: string): void {
  recipes.set(fn, () => ({ kind: "twin", name, args: [library(name)] }));
}
