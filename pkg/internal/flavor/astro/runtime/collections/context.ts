// What a loader and the code that runs it say to each other.

export type Data = Record<string, unknown>;

export interface Stored {
  id: string;
  data: Data;
  filePath?: string | undefined;
  digest?: string | number;
  [more: string]: unknown;
}

/** Something that is wrong with an entry; see declare. */
export interface Issue {
  collection: string;
  id: string;
  file: string;
  message: string;
  hint?: string;
  field?: string[];
  /** The way to the entry, in a file that has many. */
  within?: string[];
  warning?: boolean;
}

/** What parseData throws. */
export type Invalid = Error & { entryIssues: Issue[] };

export const issuesOf = (error: unknown): Issue[] | undefined => (error as Partial<Invalid> | undefined)?.entryIssues;

export const invalid = (entryIssues: Issue[]): Invalid =>
  Object.assign(new Error(entryIssues.map(({ id, field = [], message }) => `${[id, ...field].join(".")}: ${message}`).join("\n")), { entryIssues });

/** The part of Astro's LoaderContext that the built-in loaders use. */
export interface Context {
  collection: string;
  store: { get(id: string): Stored | undefined; set(entry: Stored): boolean };
  parseData(entry: { id: string; data: Data; filePath?: string }): Promise<Data>;
  generateDigest(data: unknown): string;
}

/** Returns a path from the site's folder, which its code knows as /site. */
export const inSite = (path: string | URL): string => (String(path).startsWith("file:") ? decodeURIComponent(new URL(path).pathname) : String(path)).replace(/^(\/site|\.)\//, "");
