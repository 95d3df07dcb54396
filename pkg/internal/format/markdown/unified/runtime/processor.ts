// What a plugin gets as `this`: the interface of unified's processor. A site need not have
// that package, since few plugins depend on it.

import { Fault, describe } from "kastro:core";
import { type File, toFile } from "./file";
import type { Node } from "./tree";

type Done = (error?: unknown, tree?: Node, file?: File) => void;
export type Transformer = (tree: Node, file: File, done: Done) => unknown;
export type Attacher = (this: Processor, ...options: never[]) => unknown;

/** A plugin in use. */
export interface Entry {
  attacher: Attacher;
  options: unknown[];
  /** The list in the config that it comes from, or "" for one of Kastro's own. */
  list: string;
}

/** How a processor's owner takes part. */
export interface Hooks {
  /** The default export of each module that the config names by a string. */
  named: Record<string, unknown>;
  /** Is told before a plugin's code runs. */
  entering(entry: Entry): void;
  /** Is told after a plugin has been set up. */
  attached?(entry: Entry): void;
}

const isPlain = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function merge(first: unknown, second: unknown): unknown {
  if (!isPlain(first) || !isPlain(second)) return second;
  return { ...first, ...Object.fromEntries(Object.keys(second).map((key) => [key, merge(first[key], second[key])])) };
}

export class Processor {
  parser: ((text: string, file: File) => Node) | undefined;
  compiler: ((tree: Node, file: File) => unknown) | undefined;
  /** The list that `use` is adding from. */
  list = "";
  private entries: Entry[] = [];
  private store: Record<string, unknown> = {};
  private transformers: [Transformer, Entry][] = [];
  private attachedCount = 0;
  private isAttaching = false;

  private constructor(private hooks: Hooks) {}

  /** A processor is also a function, which returns a copy of it. */
  static create(hooks: Hooks): Processor {
    const self: Processor = Object.assign(Object.setPrototypeOf(() => self.copy(), Processor.prototype) as Processor, new Processor(hooks));
    return self;
  }

  get attachers(): unknown[][] {
    return this.entries.map(({ attacher, options }) => [attacher, ...options]);
  }

  copy(): Processor {
    return Object.assign(Processor.create(this.hooks), { entries: this.entries.map((entry) => ({ ...entry })), parser: this.parser });
  }

  data(key?: string | Record<string, unknown>, ...value: unknown[]): unknown {
    if (key === undefined) return this.store;
    if (typeof key === "string" && value.length === 0) return this.store[key];
    if (typeof key === "string") this.store[key] = value[0];
    else this.store = key;
    return this;
  }

  use(given: unknown, ...options: unknown[]): this {
    const value = typeof given === "string" ? this.hooks.named[given] : given;
    if (typeof value === "function") {
      this.add(value as Attacher, options);
    } else if (Array.isArray(value)) {
      for (const item of value as unknown[]) this.use(...((Array.isArray(item) ? item : [item]) as [unknown]));
    } else if (isPlain(value) && ("plugins" in value || "settings" in value)) {
      this.use(value.plugins);
      this.store.settings = merge(this.store.settings, value.settings ?? {});
    } else if (value || typeof given === "string") {
      const what = typeof given === "string" ? `the default export of "${given}"` : "an item of it";
      throw new Fault(`${what} is ${describe(value)}, and no plugin`, "A plugin is a function, or a preset with a list of `plugins`.");
    }
    return this;
  }

  /** A plugin that is used again keeps its place, and gets the options of both. */
  private add(attacher: Attacher, options: unknown[]): void {
    const earlier = this.entries.find((entry) => entry.attacher === attacher);
    if (!earlier) this.entries.push({ attacher, options, list: this.list });
    else if (options.length > 0) earlier.options = [merge(earlier.options[0], options[0]), ...options.slice(1)];
  }

  /** Sets up each plugin, those that others add on the way included. */
  freeze(): this {
    if (this.isAttaching) return this;
    this.isAttaching = true;
    while (this.attachedCount < this.entries.length) {
      const entry = this.entries[this.attachedCount++] as Entry;
      const [first] = entry.options;
      if (first === false) continue;
      this.list = entry.list;
      this.hooks.entering(entry);
      const transformer = entry.attacher.apply(this, (first === true ? entry.options.with(0, undefined) : entry.options) as never[]);
      if (typeof transformer === "function") this.transformers.push([transformer as Transformer, entry]);
      this.hooks.attached?.(entry);
    }
    this.isAttaching = false;
    return this;
  }

  parse(given: unknown): Node {
    const file = toFile(given);
    return (this.freeze().parser as NonNullable<Processor["parser"]>)(String(file), file);
  }

  stringify(tree: Node, file?: unknown): unknown {
    if (this.freeze().compiler) return this.compiler?.(tree, toFile(file));
    throw new Fault("the processor has no compiler, since Kastro writes the HTML itself", "Use hast-util-to-html, or astToHtml from kastro/html.");
  }

  run(tree: Node, file?: unknown, done?: Done): Promise<Node> | undefined {
    if (typeof file === "function") return this.run(tree, undefined, file as Done);
    const virtual = toFile(file);
    const result = (async () => this.freeze().runFrom(0, tree, virtual))();
    if (!done) return result;
    result.then((made) => done(undefined, made, virtual), done);
    return undefined;
  }

  runSync(tree: Node, file?: unknown): Node {
    const result = this.freeze().runFrom(0, tree, toFile(file));
    if (result instanceof Promise) throw new Fault("runSync cannot wait for a plugin that is async", "Use run, and await it.");
    return result;
  }

  private runFrom(first: number, given: Node, file: File): Node | Promise<Node> {
    let tree = given;
    for (let i = first; i < this.transformers.length; i++) {
      const [transformer, entry] = this.transformers[i] as [Transformer, Entry];
      this.hooks.entering(entry);
      const result = transformer.length > 2 ? withCallback(transformer, tree, file) : (transformer as (tree: Node, file: File) => unknown)(tree, file);
      if (isThenable(result)) return Promise.resolve(result).then((made) => this.runFrom(i + 1, next(made, tree), file));
      tree = next(result, tree);
    }
    return tree;
  }
}

const isThenable = (value: unknown): value is PromiseLike<unknown> => typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

/** A transformer that has a third parameter calls that when it is done. */
function withCallback(transformer: Transformer, tree: Node, file: File): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const returned = transformer(tree, file, (error, made) => (error ? reject(error) : resolve(made)));
    if (isThenable(returned)) returned.then(undefined, reject);
  });
}

/** Returns the tree that the next plugin gets. */
function next(returned: unknown, tree: Node): Node {
  if (returned instanceof Error) throw returned;
  if (returned === undefined || returned === null) return tree;
  if (typeof (returned as Node).type === "string") return returned as Node;
  throw new Fault(`it returned ${describe(returned)}, and no tree`, "Change the tree and return nothing, or return a new one. A plugin that takes options is listed as [plugin, options].");
}
