/** What passes between package compiler and an adapter. Paths are those in the tool's VM. */
declare namespace Compiler {
  interface Input<Options> {
    path: string;
    css: string;
    lang: string;
    /** Whether a source map is wanted. The CSS must be the same either way. */
    map: boolean;
    options: Options;
  }

  interface Output {
    css: string;
    map?: { version: 3; sources: string[]; mappings: string };
  }

  /** The answer to `ask("sheet", { specifier, from })`. */
  type Sheet = { path: string; text: string } | null;
}
