// Takes documents through the config's plugins. A VM sets those up once, and keeps them.

import { Fault, NotData, ask, importModule, pack, page, unpack } from "kastro:core";
import { File, type Message } from "./file";
import { gfmNotes, ownNotes } from "./footnotes";
import { type Entry, type Hooks, Processor } from "./processor";
import { type Options as Punctuation, smartypants } from "./smartypants";
import { type Micromark, Syntax } from "./syntax";
import { type Options, State } from "./to-hast";
import type { Node } from "./tree";
import { Writer } from "./write";

export type { Attacher } from "./processor";
export type { File } from "./file";
export { type Element, type Node, element, isElement, quoted, text, walk } from "./tree";

/** What a flavor makes of its config, for Markdown or for MDX. */
export interface Settings {
  extensions: Bridge.ExtensionsIn;
  remarkPlugins?: unknown;
  rehypePlugins?: unknown;
  remarkRehype?: Options | undefined;
  /** The options of remark-smartypants, which then runs first. */
  smartypants?: Punctuation | undefined;
  /** The flavor's own plugins, around the site's for rehype. */
  beforeRehype?: unknown[];
  afterRehype?: unknown[];
  /** Footnotes get Kastro's markup, unless the site asks for GFM's. */
  hasOwnNotes?: boolean;
}

/** See unified.job. */
export interface Job {
  file: string;
  text: string;
  frontmatter: unknown;
  isMDX: boolean;
  /** The module that has the plugins that are named by strings, and the packages for parsing; or -1. */
  imports: number;
  now: number;
}

type Frontmatter = Record<string, unknown>;
type AstroData = { frontmatter?: Frontmatter; headings?: unknown };

// Packages use Date.now as a stopwatch. Shiki, for one, stops colouring a line after half a
// second. For them it stands still, so that a result neither varies nor counts as volatile.
const realNow = Date.now;
let startedAt: number | undefined;
Date.now = (): number => (/^.*\n.*\bmodule:/.test(new Error().stack ?? "") ? realNow() : (startedAt ?? 0));

function entering({ attacher, list }: Entry): void {
  ask("markdown.plugin", list && `${list} ${attacher.name.replace(/\d+$/, "")}`);
}

class Pipeline {
  private processor: Processor;
  private syntax: Syntax;
  private document: File | undefined;
  private images = new Set<unknown>();

  constructor(settings: Settings, isMDX: boolean, named: Hooks["named"]) {
    const processor = (this.processor = Processor.create({ named, entering, attached: (entry) => this.syntax.learn(entry) }));
    const syntax = (this.syntax = new Syntax(processor, settings.extensions, isMDX));
    const { smartypants: punctuation, remarkRehype = {} } = settings;
    const toHast = (tree: Node): Node => {
      const isOwn = settings.hasOwnNotes && !syntax.hasOwnGFM && !Object.keys(remarkRehype).some((key) => /^(footnote|clobber)/.test(key));
      const state = new State(remarkRehype, isOwn ? ownNotes : gfmNotes);
      this.images = state.images;
      return state.convert(tree);
    };
    const use = (list: string, plugins: unknown): void => {
      processor.list = list;
      ask("markdown.plugin", list);
      processor.use(plugins);
    };
    processor.parser = (source, file) => syntax.parse(source, file === this.document);
    use("", punctuation && (() => (tree: Node) => smartypants(tree, punctuation)));
    use("remarkPlugins", settings.remarkPlugins);
    use("", [() => toHast, ...(settings.beforeRehype ?? [])]);
    use("rehypePlugins", settings.rehypePlugins);
    use("", settings.afterRehype);
    processor.freeze();
  }

  /** Reports whether there is a parser for all the syntax. If not, Go has been asked for one. */
  findParser(micromark: Micromark): boolean {
    const { foreign, needs } = this.syntax;
    if (!foreign) return true;
    entering(foreign);
    if (!needs.every((name) => name in micromark)) return ask("markdown.needParser", needs), false;
    this.syntax.useMicromark(micromark);
    return true;
  }

  async process(job: Job): Promise<string> {
    const file = (this.document = new File(job.text, "/site/" + job.file));
    const frontmatter = unpack(job.frontmatter, false) as Frontmatter;
    const before = packFields(frontmatter);
    file.data = { astro: { frontmatter }, matter: frontmatter };
    ask("markdown.plugin", "document");
    let tree: Node;
    try {
      tree = (await this.processor.run(this.processor.parse(file), file)) as Node;
    } catch (error) {
      if (!isMessage(error) || !error.line) throw error;
      return JSON.stringify({ messages: [{ ...describeMessage(error), fatal: true }] });
    }
    ask("markdown.plugin", "");
    const data = (file.data.astro ?? {}) as AstroData;
    const messages = file.messages.filter(({ fatal }) => fatal !== undefined && fatal !== null).map(describeMessage);
    const header = { fields: changes(before, data.frontmatter ?? {}), headings: data.headings, messages, mayTakeMath: this.syntax.mayTakeMath };
    return JSON.stringify(header) + "\0" + Writer.write(tree, this.images, data.frontmatter);
  }
}

const isMessage = (error: unknown): error is Message => error instanceof Error && "reason" in error && "line" in error;

function describeMessage({ reason, cause, line, column, fatal, source, ruleId }: Message): object {
  const more = cause instanceof Error && cause.message !== reason ? ": " + cause.message : "";
  return { text: reason + more, line, column, fatal, source: source ?? ruleId };
}

/** Returns the JSON of each field, in the form that `unpack` reads. */
function packFields(frontmatter: Frontmatter): Map<string, string> {
  const packed = (value: unknown): unknown => {
    try {
      return pack(value);
    } catch (error) {
      if (error instanceof NotData) return JSON.parse(JSON.stringify(value) ?? "null");
      throw error;
    }
  };
  return new Map(Object.keys(frontmatter).map((key) => [key, JSON.stringify(packed(frontmatter[key]))]));
}

/** Returns the fields that the plugins have set. One that they have deleted is undefined. */
function changes(before: Map<string, string>, frontmatter: Frontmatter): object {
  const after = packFields({ ...Object.fromEntries([...before.keys()].map((key) => [key, undefined])), ...frontmatter });
  return Object.fromEntries([...after].filter(([key, value]) => before.get(key) !== value).map(([key, value]) => [key, JSON.parse(value)]));
}

const pipelines = new WeakMap<object, Pipeline[]>();

/**
 * Returns a header in JSON, and after a NUL the document as hast. If this VM has yet to set
 * the plugins up, it does only that, and returns "": what that reads counts for every document.
 */
export async function runWith(exports: { default: unknown }, job: Job, settingsOf: (config: never) => Settings): Promise<string> {
  const ready = pipelines.get(exports) ?? [];
  const pipeline = ready[Number(job.isMDX)];
  if (pipeline) return withoutBrowser(() => pipeline.process(job));
  const imports = (job.imports < 0 ? { named: {}, micromark: {} } : await importModule(job.imports)) as { named: Hooks["named"]; micromark: Micromark };
  const made = new Pipeline(settingsOf((await exports.default) as never), job.isMDX, imports.named);
  if (made.findParser(imports.micromark)) ready[Number(job.isMDX)] = made;
  pipelines.set(exports, ready);
  return "";
}

async function withoutBrowser(work: () => Promise<string>): Promise<string> {
  const deferred = page.later.length;
  const result = await work();
  if (!page.again && page.later.length === deferred) return result;
  page.again = false;
  throw new Fault("it acts on the browser, but plugins run at build time only", "Have it add a <script> to the tree, or do that in a component.", page.later.at(-1)?.site);
}

/** Comes before the config runs. */
export function prepare(job: Job): void {
  startedAt ??= job.now;
}

/** Runs the plugins of a Kastro site. */
export function run(exports: { default: unknown }, job: Job): Promise<string> {
  return runWith(exports, job, ({ markdown }: { markdown: Omit<Settings, "extensions" | "smartypants"> }) => {
    const { remarkPlugins, rehypePlugins, remarkRehype } = markdown;
    return { extensions: { gfm: true, math: "", directives: "", typographer: true }, remarkPlugins, rehypePlugins, remarkRehype, hasOwnNotes: true };
  });
}
