// Runs Tailwind 4's compiler. Go reads its stylesheets, and scans for its classes.

import { ask, Fault, load, loadSync, type Place, find } from "kastro:tool";

interface Source {
  base: string;
  pattern: string;
  negated?: boolean;
}

interface Position {
  line: number;
  column: number;
}

interface Compiled {
  root: Source | "none" | null;
  sources?: Source[];
  /** Version 4.0 has these in place of `sources`. */
  globs?: Source[];
  features: number;
  build(candidates: string[]): string;
  buildSourceMap?(): { mappings: { generatedPosition: Position; originalPosition: (Position & { source: { url: string } }) | null }[] };
}

interface Utilities {
  static(...args: unknown[]): void;
  keys(kind: string): Iterable<string>;
}

interface Tailwind {
  compile(css: string, options: object): Promise<Compiled>;
  __unstable__loadDesignSystem?(css: string, options: object): Promise<{ utilities?: Utilities }>;
  Features: { Utilities: number };
}

interface Import {
  specifier: string;
  from: string;
}

/** A compiler, with all that it was made from. It adds classes to its CSS much faster than a new one could. */
interface Prepared {
  css: string;
  imports: [Import, NonNullable<Compiler.Sheet>][];
  compiled: Compiled;
  roots: string[] | null;
  /** The candidates that it has been given. */
  known: Set<string>;
}

const prepared = new Map<string, Prepared>();
const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/"));

/** Returns where the site's stylesheets have what a message quotes, since most of Tailwind's errors name no place. */
function search(message: string, texts: [path: string, text: string][]): Place | undefined {
  const quoted = [...message.matchAll(/`([^`]+)`|"([^"]+)"|'([^']+)'|class: (\S+)/g)].map((match) => match.slice(1).join(""));
  for (const words of quoted) {
    const escaped = words.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
    for (const before of ["@apply[^;{}]*?\\s(?:\\S*:)?", "(?:^|[^\\w-])"]) {
      for (const [path, text] of texts) {
        const match = path.includes("/node_modules/") ? null : new RegExp(`${before}(?=${escaped}(?![\\w-]))`).exec(text);
        if (match) return placeIn(path, text, match.index + match[0].length);
      }
    }
  }
  return undefined;
}

function placeIn(path: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split("\n");
  return { path, line: lines.length, column: lines.at(-1)!.length + 1 };
}

function explain(thrown: unknown, texts: [path: string, text: string][]): unknown {
  const error = thrown as Error & { loc?: [{ file: string; code: string }, number] | null; hint?: string };
  // One from the site's own plugin or config has its place in the stack.
  if (!(thrown instanceof Error) || /\(\/site\/(?!node_modules\/)/.test(error.stack ?? "") || (thrown instanceof Fault && thrown.place)) return thrown;
  if (error.loc) return new Fault(error.message.replace(/^.*?:\d+:\d+: /, ""), undefined, placeIn(error.loc[0].file, error.loc[0].code, error.loc[1]));
  const place = search(error.message.replace(/^cannot find the package (.*)/, '"$1"'), texts);
  return place ? new Fault(error.message, error.hint, place) : thrown;
}

async function prepare(tailwind: Tailwind, path: string, css: string): Promise<Prepared> {
  const last = prepared.get(path);
  if (last?.css === css && last.imports.every(([i, sheet]) => JSON.stringify(ask("sheet", i)) === JSON.stringify(sheet))) return last;

  const imports: Prepared["imports"] = [];
  const options = {
    base: folderOf(path),
    from: path,
    async loadStylesheet(specifier: string, base: string) {
      const i = { specifier, from: base + "/_" };
      const sheet = ask<Compiler.Sheet>("sheet", i);
      if (!sheet) throw new Fault(`cannot import "${specifier}"`, "Check the path, which starts at this file's folder, or install the package.");
      imports.push([i, sheet]);
      return { path: sheet.path, base: folderOf(sheet.path), content: sheet.text };
    },
    async loadModule(specifier: string, base: string) {
      const module = await load<{ default?: { default?: unknown; __esModule?: boolean } }>(specifier, base + "/_");
      const found = find(specifier, base + "/_");
      return { path: found, base: folderOf(found), module: (module.default?.__esModule ? module.default.default : module.default) ?? module };
    },
  };
  try {
    await (watching ??= watchUtilities(tailwind));
    note(undefined);
    const compiled = await tailwind.compile(css, options);
    const made: Prepared = { css, imports, compiled, roots: rootsOf(latest), known: new Set() };
    prepared.set(path, made);
    return made;
  } catch (thrown) {
    throw explain(thrown, [[path, css], ...imports.map(([, sheet]): [string, string] => [sheet.path, sheet.text])]);
  }
}

/** The table that Tailwind has last added a utility to. */
let latest: Utilities | undefined;
let watching: Promise<void> | undefined;

/**
 * A compiler does not show its table of utilities, and building that a second time would run all
 * plugins again. So this takes the table's class from an empty design system, and notes who uses it.
 */
async function watchUtilities(tailwind: Tailwind): Promise<void> {
  const table = (await tailwind.__unstable__loadDesignSystem?.("", {}))?.utilities;
  if (typeof table?.static !== "function" || typeof table.keys !== "function") return;
  const prototype = Object.getPrototypeOf(table) as Utilities;
  const add = prototype.static;
  prototype.static = function (this: Utilities, ...args: unknown[]) {
    note(this);
    add.apply(this, args);
  };
}

const note = (table: Utilities | undefined): void => void (latest = table);

/** Returns the first word of each utility, or null if this version does not tell. */
function rootsOf(table: Utilities | undefined): string[] | null {
  return table ? [...new Set([...table.keys("static"), ...table.keys("functional")].map((name) => /[a-z\d]+/i.exec(name)?.[0] ?? ""))] : null;
}

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

function vlq(value: number): string {
  let text = "";
  for (let rest = value < 0 ? (-value << 1) | 1 : value << 1; text === "" || rest > 0; rest >>>= 5) text += DIGITS[(rest & 31) | (rest > 31 ? 32 : 0)];
  return text;
}

/** Tailwind gives its mappings as objects, in the order of the CSS. */
function sourceMap(compiled: Compiled): Compiler.Output["map"] {
  const sources: string[] = [];
  const lines: string[][] = [];
  let last = [0, 0, 0, 0];
  for (const { generatedPosition: at, originalPosition: from } of compiled.buildSourceMap?.().mappings ?? []) {
    if (!from) continue;
    if (!sources.includes(from.source.url)) sources.push(from.source.url);
    if (!lines[at.line - 1]) last[0] = 0;
    const fields = [at.column, sources.indexOf(from.source.url), from.line - 1, from.column];
    (lines[at.line - 1] ??= []).push(fields.map((field, i) => vlq(field - last[i]!)).join(""));
    last = fields;
  }
  return { version: 3, sources, mappings: lines.join(";") };
}

export async function compile({ path, css, map, options }: Compiler.Input<{ manifest: string }>): Promise<Compiler.Output> {
  // Its CommonJS needs no converting.
  const tailwind = loadSync<Tailwind>("tailwindcss", options.manifest);
  const { compiled, roots, known } = await prepare(tailwind, path, css);
  let candidates: string[] = [];
  if (compiled.features & tailwind.Features.Utilities) {
    const { root } = compiled;
    const sources = [...(root === "none" ? [] : [root ?? { base: "/site", pattern: "**/*" }]), ...(compiled.sources ?? compiled.globs ?? [])];
    candidates = ask<string[]>("scan", { sources, root: root === "none" ? null : root, roots, mode: "candidates" }).filter((candidate) => !known.has(candidate));
    for (const candidate of candidates) known.add(candidate);
  }
  return { css: compiled.build(candidates), map: map ? sourceMap(compiled) : undefined };
}
