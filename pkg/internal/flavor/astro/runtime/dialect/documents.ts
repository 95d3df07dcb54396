// Entries and Markdown files in the shapes that Astro gives them. Code copies and spreads
// those freely, so they are plain objects, and what is slow to make is a getter.

import { Node, type Props, Template, ask, baseProps, bodyComponent, bodyMark, depend, processedFrontmatter, references, unpack, untranslated } from "kastro:core";

/** What a loader stored besides an entry's id, data and file. */
export interface Rest {
  /** The fields that are still those of the document at `document`. */
  lazy?: Lazy[];
  document?: number;
  fields: unknown;
}

const headingsOf = (index: number): unknown[] => ask("outline", index).headings ?? [];

function frontmatterOf(index: number): Props {
  depend("entry", index);
  return processedFrontmatter(index, unpack(ask("entry", index)[6], false) as Props);
}

/** The `rendered` of entries, to the indexes of their documents. */
const renderings = new WeakMap<object, number>();

function renderingOf(index: number): object {
  const rendered = {
    get html(): string {
      return ask("splice", bodyMark(index));
    },
    get metadata(): object {
      return { headings: headingsOf(index), frontmatter: frontmatterOf(index) };
    },
  };
  renderings.set(rendered, index);
  return rendered;
}

references.push({ tag: "rendered", name: (value) => renderings.get(value), find: renderingOf });

const documents = new WeakMap<object, number>();

function lazily(name: string, make: (index: number) => unknown): PropertyDescriptor {
  return {
    enumerable: true,
    configurable: true,
    get(this: object) {
      return make(documents.get(this) as number);
    },
    set(this: object, value: unknown) {
      Object.defineProperty(this, name, { value, writable: true });
    },
  };
}

const LAZY = {
  body: lazily("body", (index) => ask("body", index).trim()),
  digest: lazily("digest", (index) => ask("digest", index)),
  rendered: lazily("rendered", renderingOf),
};

export type Lazy = keyof typeof LAZY;

/** Gives an entry some fields of a document. */
export function withDocument<T extends object>(entry: T, index: number, names: Lazy[]): T {
  documents.set(entry, index);
  for (let i = 0; i < names.length; i++) Object.defineProperty(entry, names[i] as Lazy, LAZY[names[i] as Lazy]);
  return entry;
}

export const documentOf = (entry: object): number | undefined => documents.get(entry);

export function astroEntry(row: Bridge.Row, freeze: boolean): object {
  const rest = row[7] as Rest;
  const entry: Props = { id: row[2], data: unpack(row[6], freeze), ...(unpack(rest.fields, freeze) as Props) };
  if (row[4]) entry.filePath = row[4];
  if (rest.lazy) withDocument(entry, rest.document as number, rest.lazy);
  entry.collection = row[1];
  return freeze ? Object.freeze(entry) : entry;
}

const raw = (html: unknown): Template => new Template(-1, [String(html)]);

const node = (component: unknown, props: Props): Node => new Node(-1, component, Object.assign(Object.create(baseProps) as Props, props));

/** Returns "kastro:entry" for a Markdown or MDX file; see loadDocument. */
export function documentModule(index: number): Props {
  depend("entry", index);
  const row = ask("entry", index);
  const frontmatter = JSON.parse(JSON.stringify(processedFrontmatter(index, unpack(row[6], false) as Props))) as Props;
  const place = { file: "/site/" + row[4], url: ask("astro.document", row[4])?.url || undefined };
  const getHeadings = (): unknown[] => headingsOf(index);
  const texts = row[5] === "markdown" && { rawContent: () => ask("body", index), compiledContent: async () => ask("splice", bodyMark(index)) };
  const helpers = {
    raw,
    Body: bodyComponent(index, "markdown"),
    Fragment: (props: Props) => ("set:html" in props ? raw(props["set:html"] ?? "") : props.children),
    // The layout may import this file, and so not have run yet.
    inLayout: (layout: () => unknown, body: unknown) => (props: Props) => {
      const { layout: _, ...own } = frontmatter;
      const content = { ...own, ...place };
      return node(layout(), { ...place, content: untranslated(content), frontmatter: content, headings: getHeadings(), ...texts, children: node(body, props) });
    },
  };
  return { default: helpers, frontmatter, ...place, getHeadings, ...texts };
}

/** Astro's render, which takes a copy of an entry too. */
export function renderAstroEntry(entry: { rendered?: { html?: string; metadata?: Props }; deferredRender?: boolean; filePath?: string }): object {
  const { rendered } = entry;
  const deferred = entry.deferredRender ? ask("astro.document", String(entry.filePath)) : undefined;
  const index = deferred?.index ?? renderings.get(rendered as object);
  if (index === undefined) {
    return { Content: () => raw(rendered?.html ?? ""), headings: rendered?.metadata?.headings ?? [], remarkPluginFrontmatter: rendered?.metadata?.frontmatter ?? {} };
  }
  return {
    Content: bodyComponent(index, deferred?.body ?? "markdown"),
    get headings() {
      return headingsOf(index);
    },
    get remarkPluginFrontmatter() {
      return deferred ? (JSON.parse(JSON.stringify(frontmatterOf(index))) as Props) : frontmatterOf(index);
    },
  };
}
