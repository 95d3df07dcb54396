// A collection while its loader runs. It starts empty in each run: the build's cache
// decides whether a loader runs at all.

import { Fault, NotData, isObject, pack } from "kastro:core";
import { type Lazy, type Rest, documentOf } from "kastro:astro-dialect";
import { type Issue, type Stored, inSite } from "./context";

export class Store {
  readonly #entries = new Map<string, Stored>();

  get = (id: unknown): Stored | undefined => this.#entries.get(String(id));
  has = (id: unknown): boolean => this.#entries.has(String(id));
  delete = (id: unknown): void => void this.#entries.delete(String(id));
  clear = (): void => this.#entries.clear();
  keys = (): string[] => [...this.#entries.keys()];
  values = (): Stored[] => [...this.#entries.values()];
  entries = (): [string, Stored][] => [...this.#entries];
  // Astro's bundler needs to be told of these; here they are found anyway.
  addModuleImport = (): void => {};
  addAssetImport = (): void => {};
  addAssetImports = (): void => {};

  set = (entry: Stored): boolean => {
    if (!entry?.id) throw new Fault("an entry needs an id", "Write store.set({ id, data }).");
    const first = this.get(entry.id);
    if (first && entry.digest && first.digest === entry.digest) return false;
    this.#entries.set(String(entry.id), entry);
    return true;
  };
}

/** Returns a collection as a list of collection.Stored, in Astro's order. */
export function packed(collection: string, store: Store, issues: Issue[]): object[] {
  // The collator loads slowly, and has these characters in the order of their codes.
  const compare = /^[-./\da-z]*$/.test(store.keys().join("")) ? undefined : new Intl.Collator("en-US").compare;
  return store.keys().sort(compare).flatMap((id) => {
    const entry = store.get(id) as Stored;
    const file = inSite(entry.filePath ?? "");
    const document = documentOf(entry);
    const fields: Record<string, unknown> = {};
    const lazy: Lazy[] = [];
    for (const name of Object.keys(entry)) {
      if (document !== undefined && Object.getOwnPropertyDescriptor(entry, name)?.get) lazy.push(name as Lazy);
      else if (name !== "id" && name !== "data" && name !== "filePath" && entry[name] !== undefined) fields[name] = entry[name];
    }
    try {
      const rest: Rest = document === undefined ? { fields: pack(fields) } : { fields: pack(fields), document, lazy };
      return { id, file, data: pack(entry.data), rest };
    } catch (error) {
      if (!(error instanceof NotData)) throw error;
      issues.push({ collection, id, file, message: "the schema or the loader made something that is not plain data, such as a function" });
      return [];
    }
  });
}

/** Finds the references that lead to no entry. */
export function checkReferences(stores: Map<string, Store>, issues: Issue[]): void {
  const visit = (value: unknown, field: string[], found: (field: string[], to: Stored) => void): void => {
    if (!isObject(value) || value instanceof Date || field.length > 100) return;
    const to = value as Stored;
    if (typeof to.id === "string" && stores.get(to.collection as string)?.has(to.id) === false) found(field, to);
    else for (const key of Object.keys(to)) if (isObject(to[key])) visit(to[key], [...field, key], found);
  };
  for (const [collection, store] of stores) {
    for (const { id, data, filePath = "" } of store.values()) {
      visit(data, [], (field, to) => {
        const message = `there is no entry "${to.id}" in ${to.collection as string}`;
        issues.push({ collection, id, file: inSite(filePath), field, message, hint: "Correct the id, or add the entry.", warning: true });
      });
    }
  }
}
