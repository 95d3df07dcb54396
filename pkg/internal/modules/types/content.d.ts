// Content, routes and feeds.

declare namespace Kastro {
  /** The fields of an entry whose collection has no type of its own. */
  interface Data {
    readonly title?: string;
    readonly description?: string;
    readonly date?: Date;
    readonly draft?: boolean;
    readonly [field: string]: unknown;
  }

  /** The fields of each collection, by its name. A site may add to it. */
  interface Collections {}

  /** What the content config exports as `collections`. The generated site.d.ts has that. */
  type Definitions = Site extends { contentConfig: { collections: infer All } } ? All : {};

  type OutputOf<Definition> = Definition extends { schema: { readonly "~standard": { readonly types?: infer Types } } }
    ? NonNullable<Types> extends { readonly output: infer Output } ? (unknown extends Output ? Data : Output) : Data
    : Data;

  /** A type that the site states comes before that of the schema. */
  type DataOf<Name> = Name extends keyof Collections ? Collections[Name] : Name extends keyof Definitions ? OutputOf<Definitions[Name]> : Data;

  interface Heading {
    depth: number;
    /** The heading's id. */
    slug: string;
    text: string;
  }

  /** The plain text under a heading. That above the first has an empty slug and heading. */
  interface Section {
    slug: string;
    heading: string;
    text: string;
  }

  /** A document, or a record of a data file. */
  interface Entry<Fields = Data> {
    readonly id: string;
    readonly collection: string;
    /** The language of its file, which is the site's first where a translation is missing. */
    readonly lang: Lang;
    /** From the site's root. */
    readonly filePath: string;
    readonly data: Fields;
    /** Its Markdown. A record has none. */
    readonly body: string | undefined;
    /** The address of its own page in the current language, if it has one. */
    readonly url: string | undefined;
    /** From the front matter, or else from a leading h1. */
    readonly title: string | undefined;
    /** The plain text above `<!--more-->`, or else the start of the first paragraph. */
    readonly excerpt: string;
    readonly words: number;
    /** In minutes. */
    readonly readingTime: number;
    readonly headings: Heading[];
    readonly sections: Section[];
  }

  /** An entry's body. MDX reads the props as `props`. */
  type Content = (props: Record<string, unknown>) => JSX.Element;

  /** The props of the layout of a Markdown page. */
  interface LayoutProps<Fields = Data> extends PageProps {
    entry: Entry<Fields>;
    frontmatter: Fields;
    headings: Heading[];
    children: Child;
  }

  /** One page of a dynamic route. Only a rest parameter may be undefined. */
  interface Path<Props = object> {
    params: Record<string, string | number | undefined>;
    props?: Props;
  }

  /** The `page` prop that `paginate` gives. */
  interface Page<Item = Entry> {
    data: Item[];
    /** The indexes of its first and last items in the whole list. */
    start: number;
    end: number;
    total: number;
    size: number;
    /** From 1. */
    currentPage: number;
    lastPage: number;
    url: { current: string } & Record<"prev" | "next" | "first" | "last", string | undefined>;
  }

  /** What `getStaticPaths` is given. */
  interface PathsContext {
    Lang: Lang;
    paginate<Item, Props = object>(
      this: void,
      items: readonly Item[],
      options?: { pageSize?: number; params?: Path["params"]; props?: Props },
    ): Required<Path<Props & { page: Page<Item> }>>[];
  }

  /** What an endpoint's `GET` is given. */
  interface EndpointContext<Props = Record<string, unknown>> extends PageProps {
    props: Props;
    /** The config's `site`. */
    site: URL | undefined;
    request: Request;
  }

  /** The config's `params`. A site may add to it. */
  interface Params {
    readonly [name: string]: unknown;
  }
}

declare module "kastro/content" {
  export type CollectionEntry<Name extends string = string> = Kastro.Entry<Kastro.DataOf<Name>>;

  /** Returns the entries in src/content/<name>, in the page's language. */
  export function getCollection<Name extends string>(name: Name, filter?: (entry: CollectionEntry<Name>) => unknown): Promise<CollectionEntry<Name>[]>;

  export function getEntry<Name extends string>(name: Name, id: string | number): Promise<CollectionEntry<Name> | undefined>;
  export function getEntry<Name extends string>(reference: { collection: Name; id: string }): Promise<CollectionEntry<Name> | undefined>;

  export function render(entry: Kastro.Entry<unknown>): Promise<{
    Content: Kastro.Content;
    headings: Kastro.Heading[];
    /** Its data, with the fields that remark and rehype plugins have set. */
    remarkPluginFrontmatter: Record<string, unknown>;
  }>;

  /** For src/content.config. The schema is any Standard Schema, such as one of zod's. */
  export function defineCollection<Definition extends { schema?: { readonly "~standard": object } }>(definition: Definition): Definition;
}

declare module "kastro/site" {
  const site: {
    /** Empty if the config has none. */
    readonly title: string;
    readonly params: Kastro.Params;
    /** Such as "https://example.com". */
    readonly site: string | undefined;
    /** "/" or "/docs/". */
    readonly base: string;
    readonly trailingSlash: string;
    readonly languages: Readonly<Kastro.Languages>;
  };
  export default site;
}

declare module "kastro/feed" {
  export interface Item {
    title?: Kastro.Text | undefined;
    link?: string | URL | undefined;
    description?: Kastro.Text | undefined;
    /** HTML, or an entry for its body. */
    content?: string | Kastro.Entry<unknown> | undefined;
    author?: string | undefined;
    pubDate?: Date | string | undefined;
    updated?: Date | string | undefined;
    categories?: string | readonly string[] | undefined;
  }

  export interface Feed {
    /** The site's, if there is none. */
    title?: Kastro.Text | undefined;
    description?: Kastro.Text | undefined;
    author?: string | undefined;
    items: readonly (Item | Kastro.Entry<unknown>)[];
  }

  /** These need `site` in the config. */
  export function rss(feed: Feed): Response;
  export function atom(feed: Feed): Response;
}

declare module "*.md" {
  export const Content: Kastro.Content;
  export const entry: Kastro.Entry;
  export const frontmatter: Kastro.Data;
  export const headings: Kastro.Heading[];
  export default Content;
}

// What else an MDX file exports is not known here.
declare module "*.mdx" {
  export const frontmatter: Kastro.Data;
  const Content: Kastro.Content;
  export default Content;
}

// The shape of a data file is not known either: assert it with `as`.
declare module "*.yaml" {
  const data: unknown;
  export default data;
}

declare module "*.yml" {
  const data: unknown;
  export default data;
}

declare module "*.toml" {
  const data: Record<string, unknown>;
  export default data;
}

declare module "*.csv" {
  const rows: Record<string, unknown>[];
  export default rows;
}
