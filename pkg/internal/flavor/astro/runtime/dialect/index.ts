// How the runtime differs in an Astro project. It is a script of its own, so that the
// runtime and the loaders share one record of which entry has which document.

import type { Dialect } from "kastro:core";
import { astroEntry, documentModule, renderAstroEntry } from "./documents";
import { imageMetadata } from "./metadata";

export { type Lazy, type Rest, documentOf, withDocument } from "./documents";
export { imageMetadata };

export const dialect: Dialect = { hasPlainEntries: true, entry: astroEntry, render: renderAstroEntry, documentModule, imageMetadata };
