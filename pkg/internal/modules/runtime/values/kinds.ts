// What the runtime's own values are. Each is noted here by the code that makes it, and looked
// up by the code that renders it or ships it.

/** An image's file, or a drawing. */
export type Picture = Bridge.Picture & Bridge.Drawing;

/** The image components, to what they show. */
export const pictures = new WeakMap<object, Picture>();

export interface Sheet extends Bridge.SheetKeys {
  index: number;
}

/** The values of stylesheets. */
export const sheets = new WeakMap<object, Sheet>();

/** The font components, to their files. */
export const fontFiles = new WeakMap<object, string>();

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
