// What package library fills in for each script, so that the minifier can drop the rest.

declare const USES: {
  /** Without them, a function that is bound is just called. */
  signals: boolean;
  computeds: boolean;
  effects: boolean;
  /** Some list starts with rows that the build rendered. */
  builtRows: boolean;
  context: boolean;
  /** Some list renders a row again for a new item. */
  grafts: boolean;
  /** An element of kastro/dom may be a tag. */
  elements: boolean;
  languages: boolean;
  peek: boolean;
  dates: boolean;
  iterables: boolean;
};

/** The path that the site is served under. */
declare const BASE: string;
