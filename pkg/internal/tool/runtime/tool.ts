// "kastro:tool": all that an adapter has. A path here is one in the VM, such as /site/src/a.css.

import { ask } from "./host";
import { ROOT } from "./loader";

export { Fault, type Place, warn } from "./faults";
export { ask } from "./host";
export { load, loadSync, provide } from "./loader";

/** Returns the text of a file. Unlike one that is read through node:fs, it can change without ending the VM. */
export const read = (path: string): string => ask("read", path);

/** Returns the path that require would load, or "". */
export const find = (specifier: string, from = ROOT): string => ask("find", { specifier, from, require: true });
