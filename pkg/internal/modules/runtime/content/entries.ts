// kastro/content. Entries are frozen, so that one VM can show the same ones to every
// page. Their bodies stay in Go, which splices them into the finished markup.

import { Fault, ask, depend, isObject, onNewPass, page } from "../page";
import { recordTypes } from "../values/kinds";
import { Node, type Props, baseProps } from "../values/markup";
import { bodyComponent, processedFrontmatter } from "./bodies";
import { references, unpack } from "./data";
import { copyOf, filtered } from "./lists";

export class Entry {
  readonly id: string;
  readonly collection: string;
  readonly lang: string;
  readonly filePath: string;
  readonly data: Record<string, unknown>;
  readonly #index: number;
  /** Its MDX module, or else its format. */
  readonly #body: number | "data" | "markdown";

  constructor(row: Bridge.Row) {
    this.#index = row[0];
    this.#body = row[5];
    this.id = row[2];
    this.collection = row[1];
    this.lang = row[3];
    this.filePath = row[4];
    this.data = unpack(row[6], true) as Record<string, unknown>;
    Object.freeze(this);
  }

  get index(): number {
    return this.#index;
  }

  get body(): string | undefined {
    return this.#body === "data" ? undefined : ask("body", this.index);
  }

  /** The address of the entry's own page. */
  get url(): string | undefined {
    return ask("entryURL", this.index) || undefined;
  }

  get title(): string | undefined {
    return typeof this.data.title === "string" ? this.data.title : this.#outline().title || undefined;
  }

  get excerpt(): string {
    return this.#outline().excerpt;
  }

  get words(): number {
    return this.#outline().words;
  }

  get readingTime(): number {
    return this.#outline().readingTime;
  }

  get headings(): Bridge.Heading[] {
    return this.#outline().headings ?? [];
  }

  get sections(): unknown[] {
    return ask("sections", this.index) ?? [];
  }

  #outline(): Bridge.Outline {
    return ask("outline", this.index);
  }

  /** Returns the component that renders an entry's body. */
  static content(entry: Entry): (props: Props) => unknown {
    if (entry.#body === "data") throw new Fault(`${entry.filePath} is data, and has no body to render`, "Read its fields from entry.data.");
    return bodyComponent(entry.#index, entry.#body);
  }
}

/** An Entry, or a dialect's. */
type Any = Pick<Entry, "id" | "collection">;

interface Shelf {
  entries: Map<number, Any>;
  collections: Map<string, { list: readonly Any[]; byId?: Map<string, Any> }>;
}

const newShelf = (): Shelf => ({ entries: new Map(), collections: new Map() });
const frozen = newShelf();
let shelf = frozen;

/** A dialect's plain entries can be changed. A page that tries to is rendered again, with copies of its own. */
export function thaw(wanted: boolean): void {
  shelf = wanted ? newShelf() : frozen;
}

export const isThawed = (): boolean => shelf !== frozen;
onNewPass(() => thaw(isThawed()));

const indexes = new WeakMap<object, number>();

/** Returns the index of an entry that is as Go has it. */
export const indexOf = (value: unknown): number | undefined => (value instanceof Entry ? value.index : indexes.get(value as object));

function entryOf(row: Bridge.Row): Any {
  let entry = shelf.entries.get(row[0]);
  if (entry) return entry;
  entry = row[7] && page.dialect ? (page.dialect.entry(row, !isThawed()) as Any) : new Entry(row);
  if (row[7] && !isThawed()) indexes.set(entry, row[0]);
  shelf.entries.set(row[0], entry);
  return entry;
}

export function entryAt(index: number): Any {
  depend("entry", index);
  return shelf.entries.get(index) ?? entryOf(ask("entry", index));
}

references.push({ tag: "entry", name: indexOf, find: entryAt });
recordTypes.add(Entry.prototype);

/** Forgets the entries, whose data a schema is about to replace. */
export function forgetEntries(): void {
  frozen.entries.clear();
  frozen.collections.clear();
}

function collection(name: unknown): NonNullable<ReturnType<typeof shelf.collections.get>> {
  if (typeof name !== "string") throw new Fault("a collection is named by a string", 'For src/content/blog, write getCollection("blog").');
  depend("collection", name);
  const key = `${page.request.lang} ${name}`;
  let found = shelf.collections.get(key);
  if (!found) {
    const { rows, hint } = ask("collection", name);
    if (hint) page.warnings.push({ message: `there is no collection named "${name}"`, hint, stack: new Error().stack });
    found = { list: rows.map(entryOf) };
    if (!hint) shelf.collections.set(key, found);
  }
  return found;
}

async function getCollection(name: string, filter?: (entry: never) => unknown): Promise<Any[]> {
  const { list } = collection(name);
  return filter ? filtered(list, filter) : copyOf(list);
}

async function getEntry(name: string | { collection: string; id: string }, id?: unknown): Promise<Any | undefined> {
  if (typeof name === "object") return getEntry(name.collection, name.id);
  const found = collection(name);
  found.byId ??= new Map(found.list.map((entry) => [entry.id, entry]));
  return found.byId.get(String(id));
}

async function render(entry: unknown): Promise<object> {
  if (page.dialect && isObject(entry)) return page.dialect.render(entry);
  if (!(entry instanceof Entry)) {
    throw new Fault("render() needs an entry", "Pass one from getCollection or getEntry as it is, and not a copy. getEntry gives undefined for an unknown id.");
  }
  return {
    Content: Entry.content(entry),
    get headings() {
      return entry.headings;
    },
    get remarkPluginFrontmatter() {
      return processedFrontmatter(entry.index, entry.data);
    },
  };
}

const defineCollection = (definition: unknown): unknown => definition;

export const contentModule = { getCollection, getEntry, render, defineCollection };

/** Returns what importing a Markdown file gives. */
export function markdownModule(index: number): Record<string, unknown> {
  if (page.dialect) return page.dialect.documentModule(index);
  const entry = entryAt(index) as Entry;
  const Content = Entry.content(entry);
  return {
    default: Content,
    Content,
    entry,
    get frontmatter() {
      return processedFrontmatter(index, entry.data);
    },
    get headings() {
      return entry.headings;
    },
  };
}

/** Returns the props that a Markdown page gives its layout. */
export function layoutProps(index: number, props: Props): void {
  const entry = entryAt(index) as Entry;
  Object.assign(props, { entry, frontmatter: processedFrontmatter(index, entry.data), children: new Node(-1, Entry.content(entry), Object.create(baseProps) as Props) });
  Object.defineProperty(props, "headings", { enumerable: true, get: () => entry.headings });
}
