// The methods of console.

import { elapsed, print, require, taskState } from "./host";

interface State {
  indent?: string;
  counts?: Map<string, number>;
  starts?: Map<string, number>;
}

const state = () => taskState("console") as State;
const inspector = () => require("inspect") as typeof import("./inspect");

function write(level: string, args: unknown[]): void {
  const plain = args.every((arg) => typeof arg === "string" && !arg.includes("%"));
  const text = plain ? args.join(" ") : inspector().format(args);
  const { indent } = state();
  print(level, indent ? indent + text.replaceAll("\n", "\n" + indent) : text);
}

export const log = (...args: unknown[]) => write("log", args);
export const info = (...args: unknown[]) => write("info", args);
export const debug = (...args: unknown[]) => write("debug", args);
export const warn = (...args: unknown[]) => write("warn", args);
export const error = (...args: unknown[]) => write("error", args);
export const table = (rows: unknown) => log(rows);
export const trace = (...args: unknown[]) => error(args.length ? `Trace: ${inspector().format(args)}` : "Trace");

/** A build log is never cleared. */
export function clear(): void {}

export function dir(value: unknown, options?: import("./inspect").Options): void {
  log(inspector().inspect(value, options));
}

export function assert(holds: unknown, ...args: unknown[]): void {
  if (!holds) error(args.length ? `Assertion failed: ${inspector().format(args)}` : "Assertion failed");
}

export function count(label = "default"): void {
  const counts = (state().counts ??= new Map());
  counts.set(label, (counts.get(label) ?? 0) + 1);
  log(`${label}: ${counts.get(label)}`);
}

export function countReset(label = "default"): void {
  state().counts?.delete(label);
}

export function group(...args: unknown[]): void {
  if (args.length) log(...args);
  state().indent = (state().indent ?? "") + "  ";
}
export { group as groupCollapsed };

export function groupEnd(): void {
  state().indent = state().indent?.slice(2);
}

// A stopwatch cannot reach the page, so it does not count as reading the clock.
export function time(label = "default"): void {
  (state().starts ??= new Map()).set(label, elapsed());
}

export function timeLog(label = "default", ...args: unknown[]): void {
  const start = state().starts?.get(label);
  if (start === undefined) warn(`console.time was not called with '${label}'`);
  else log("%s: %sms", label, (elapsed() - start).toFixed(3), ...args);
}

export function timeEnd(label = "default"): void {
  timeLog(label);
  state().starts?.delete(label);
}
