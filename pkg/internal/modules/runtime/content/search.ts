// Answers a search of a large list from an index, so that a page which looks for its own
// row, its neighbours or posts with its tags does not go through them all. See compile.Search.

import { journal } from "../journal/journal";
import { ask, isObject, progress } from "../page";
import { type Hop, follow } from "../steps/reach";
import { closures, proxies } from "../values/closures";

type List = readonly unknown[];

interface Index {
  /** The places of the items that have each value, in order. */
  places: Map<unknown, number[]>;
  /** Those whose field is not of the expected kind, for the callback to decide. */
  odd: number[];
}

const searches = new Map<number, Bridge.Search | null>();
/** By the field and its kind. There is null for one that cannot be read ahead. */
const indexes = new WeakMap<List, Map<string, Index | null>>();

function addItem({ places, odd }: Index, { field, isList }: Bridge.Search, item: unknown, place: number): void {
  let value = item;
  for (const key of field) {
    if (!isObject(value)) return void odd.push(place);
    value = Reflect.get(value, key);
  }
  if (isList && !Array.isArray(value)) return void odd.push(place);
  for (const one of isList ? new Set(value as List) : [value]) {
    const others = places.get(one);
    if (others) others.push(place);
    else places.set(one, [place]);
  }
}

function indexOf(list: List, search: Bridge.Search): Index | null {
  const known = indexes.get(list) ?? new Map<string, Index | null>();
  const key = JSON.stringify([search.field, search.isList]);
  if (!known.has(key)) {
    const index: Index = { places: new Map(), odd: [] };
    const before = progress.outside;
    // What an entry works out on demand is a dependency of each page that reads it.
    for (let place = 0; place < list.length && progress.outside === before; place++) addItem(index, search, list[place], place);
    indexes.set(list, known.set(key, progress.outside === before ? index : null));
  }
  return known.get(key) ?? null;
}

/** The places that a search may be true for. */
export class Candidates {
  constructor(
    readonly lists: number[][],
    /** Nothing that the callback reads can change, so it may be called later. */
    readonly canWait: boolean,
  ) {}

  /** How many there are at most. */
  get size(): number {
    return this.lists.reduce((sum, list) => sum + list.length, 0);
  }

  /** Calls a function with each in order, until it returns true. */
  each(visit: (place: number) => unknown): void {
    const { lists } = this;
    const next = lists.map(() => 0);
    for (;;) {
      let least = Infinity;
      for (let i = 0; i < lists.length; i++) least = Math.min(least, lists[i]?.[next[i] as number] ?? Infinity);
      if (least === Infinity || visit(least)) return;
      for (let i = 0; i < lists.length; i++) if (lists[i]?.[next[i] as number] === least) (next[i] as number)++;
    }
  }
}

/** More values than this take longer to merge than the list takes to go through. */
const MAX_WANTED = 32;

const isConstant = (value: unknown): boolean => !isObject(value) || (Array.isArray(value) && Object.isFrozen(value) && !value.some(isObject));

/** Returns the candidates for a callback in a list that will not change, if it is a search. */
export function candidatesFor(list: List, callback: unknown): Candidates | undefined {
  const code = closures.get(callback as object);
  if (!code || code.member || journal) return undefined;
  if (!searches.has(code.site)) searches.set(code.site, ask("search", code.site));
  const search = searches.get(code.site);
  if (!search) return undefined;

  const pathOf = ({ root, path }: Bridge.Operand): Hop[] => follow(code, undefined, { root, path, mode: "read", eager: true });
  const paths = search.operands.map(pathOf);
  // To skip the callback would hide that the page has read what belongs to the visitor.
  if (paths.some((hops) => hops.some(({ cell }) => cell?.owner ?? cell?.sources))) return undefined;
  const hops = pathOf(search.wanted);
  const last = hops.at(-1) as Hop;
  if (hops.length <= search.wanted.path.length || last.get || proxies.has(last.value as object)) return undefined;
  const value = search.wanted.root < 0 ? search.wanted.text : last.value;
  if (search.isMany && !Array.isArray(value) && !(value instanceof Set)) return undefined;
  const wanted = search.isMany ? [...(value as Iterable<unknown>)] : [value];
  const index = wanted.length <= MAX_WANTED && indexOf(list, search);
  if (!index) return undefined;

  const isFixed = (path: Hop[], i: number): boolean =>
    !search.operands[i]?.changes && path.every(({ holder, get }) => !get && (!holder || Object.isFrozen(holder))) && isConstant(path.at(-1)?.value);
  return new Candidates([index.odd, ...wanted.map((one) => index.places.get(one) ?? [])], paths.every(isFixed));
}

type Callback = (item: unknown) => unknown;

/** Returns the first items of a list that pass a search. */
export function matches<T>(list: readonly T[], callback: Callback, candidates: Candidates, limit = Infinity): T[] {
  const found: T[] = [];
  if (limit > 0) candidates.each((place) => callback(list[place]) && found.push(list[place] as T) >= limit);
  return found;
}

function placeOf(list: List, callback: Callback, candidates: Candidates): number {
  let found = -1;
  candidates.each((place) => callback(list[place]) && (found = place) >= 0);
  return found;
}

/** The methods of an array that stop at the first match. */
export const finders: Record<PropertyKey, (list: List, callback: Callback, candidates: Candidates) => unknown> = {
  __proto__: null as never,
  findIndex: placeOf,
  find: (list, callback, candidates) => list[placeOf(list, callback, candidates)],
  some: (list, callback, candidates) => placeOf(list, callback, candidates) >= 0,
};
