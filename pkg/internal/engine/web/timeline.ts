// The marks and measures of performance, which packages set to time themselves.

import { readsClock } from "./core";
import { elapsed, taskState } from "./host";

type Kind = "mark" | "measure";

/** Setting one does not count as reading the clock, but asking for its times does. */
class PerformanceEntry {
  readonly name: string;
  readonly entryType: Kind;
  #start: number;
  #end: number;

  constructor(name: string, entryType: Kind, start?: PerformanceEntry, end?: PerformanceEntry) {
    this.name = String(name);
    this.entryType = entryType;
    this.#end = end ? end.#end : elapsed();
    this.#start = entryType === "mark" ? this.#end : start ? start.#end : 0;
  }

  get startTime(): number {
    return readsClock(), this.#start;
  }

  get duration(): number {
    return readsClock(), this.#end - this.#start;
  }
}

const state = () => taskState("timeline") as { entries?: PerformanceEntry[] };
const entries = (): PerformanceEntry[] => (state().entries ??= []);
const add = (entry: PerformanceEntry): PerformanceEntry => (entries().push(entry), entry);
const markOf = (name: unknown): PerformanceEntry | undefined => getEntriesByName(name as string, "mark").at(-1);

function clear(kind: Kind, name: string | undefined): void {
  state().entries = entries().filter((entry) => entry.entryType !== kind || (name !== undefined && entry.name !== name));
}

export const mark = (name: string) => add(new PerformanceEntry(name, "mark"));
export const getEntries = () => [...entries()];
export const getEntriesByType = (kind: string) => entries().filter((entry) => entry.entryType === kind);
export const getEntriesByName = (name: string, kind?: string) => (kind ? getEntriesByType(kind) : entries()).filter((entry) => entry.name === name);
export const clearMarks = (name?: string) => clear("mark", name);
export const clearMeasures = (name?: string) => clear("measure", name);

export function measure(name: string, from?: string | { start?: unknown; end?: unknown }, to?: string): PerformanceEntry {
  const { start, end } = typeof from === "object" ? from : { start: from, end: to };
  return add(new PerformanceEntry(name, "measure", markOf(start), markOf(end)));
}
