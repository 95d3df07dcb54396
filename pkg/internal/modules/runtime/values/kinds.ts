// What the runtime's own values are. Each is noted here by the code that makes it, and looked
// up by the code that renders it or ships it.

/** See media.Picture. */
export interface Picture {
  file: string;
  format: string;
  width: number;
  height: number;
  astro?: boolean;
  /** A drawing has one of these, in place of a file to read. */
  url?: string;
  markup?: Inline;
}

/** See media.Inline. */
export interface Inline {
  attributes: [string, string][] | null;
  inner: string;
}

/** The image components, to what they show. */
export const pictures = new WeakMap<object, Picture>();

/** See render.sheetKeys. */
export interface Keys {
  file: string;
  keys: Record<string, string>;
  composed: number[] | null;
}

export interface Sheet extends Keys {
  index: number;
}

/** The values of stylesheets. */
export const sheets = new WeakMap<object, Sheet>();

/** The workers that a page starts, to their URLs. */
export const workers = new WeakMap<object, string>();

/** Native modules and their objects that have no meaning in a browser, to their names. */
export const buildOnly = new WeakMap<object, string>();

/** The objects of kastro/dom, to what the manual calls them. */
export const domObjects = new WeakMap<object, string>();

/** Kastro's own objects whose properties have other values in the browser. */
export const browserViews = new WeakMap<object, () => Record<string, unknown>>();

/** The prototypes of objects that never change, and whose getters ship as values, such as entries. */
export const recordTypes = new Set<unknown>();

export const isRecord = (object: object): boolean => recordTypes.has(Object.getPrototypeOf(object));
