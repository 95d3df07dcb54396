// Parses a document. Go does that, since micromark takes a hundred times as long here. It
// knows the syntax of GFM, remark-math and remark-directive. For any other that a plugin
// adds, micromark parses the documents that may have some.

import { ask } from "kastro:core";
import type { Entry, Processor } from "./processor";
import { type Data, type Node, text, walk } from "./tree";

type State = (code: number | null) => State | undefined;
type Construct = { tokenize(this: unknown, effects: unknown, ok: State, nok: State): State };
/** The constructs that start at each character, for "flow", "text" and so on. */
type Extension = Record<string, Record<string, Construct | Construct[]>>;
type Handler = (this: unknown, token: unknown) => void;
type TreeExtension = { enter?: Record<string, Handler>; exit?: Record<string, Handler>; transforms?: ((tree: Node) => Node | undefined)[] };

/** The site's own packages for parsing; see parserModules. */
export interface Micromark {
  parse?: (this: unknown) => void;
  gfm?: (this: unknown) => void;
  mdx?: (this: unknown) => void;
}

/** The syntax that Go has, by the names of all the tokenizers in its extension. */
const KNOWN: Record<string, "gfm" | "math" | "directives" | "frontmatter" | undefined> = {
  "DefinitionStart EmailAutolink GfmFootnoteCall PotentialGfmFootnoteCall ProtocolAutolink Strikethrough Table TasklistCheck WwwAutolink": "gfm",
  "MathFenced MathText": "math",
  "DirectiveContainer DirectiveLeaf DirectiveText": "directives",
  Frontmatter: "frontmatter",
};

function constructsOf(extension: Extension): [hook: string, code: string, construct: Construct][] {
  return Object.entries(extension).flatMap(([hook, codes]) =>
    Object.entries(codes ?? {}).flatMap(([code, constructs]) => [constructs].flat().map((construct): [string, string, Construct] => [hook, code, construct])),
  );
}

function kindOf(extension: Extension): (typeof KNOWN)[string] {
  // The bundler numbers names that are taken.
  const names = constructsOf(extension).flatMap(([, , construct]) => construct?.tokenize?.name.replace(/^tokenize|\d+$/g, "") ?? []);
  return KNOWN[[...new Set(names)].sort().join(" ")];
}

const UNSURE = Symbol("unsure");
function unsure(): never {
  throw UNSURE;
}
const blindContext = new Proxy({}, { get: unsure, set: unsure });
const idleEffects = { enter: () => ({}), exit: () => ({}), consume() {}, attempt: unsure, check: unsure, interrupt: unsure };
const refused: State = () => refused;

/** Reports whether a construct is sure to refuse the text at an offset, from the characters of that line alone. */
function refuses(construct: Construct, source: string, offset: number): boolean {
  try {
    let state: State | undefined = construct.tokenize.call(blindContext, idleEffects, unsure, refused);
    for (let i = offset; state && i <= source.length; i++) {
      const code = i < source.length ? source.charCodeAt(i) : null;
      if (code === 9) return false; // micromark's code for a tab depends on its column
      // A line may also be the last of its paragraph.
      if (code === 10) return state(-4) === refused && state(null) === refused;
      state = state(code);
      if (state === refused) return true;
    }
  } catch {
    // It has accepted the text, or wants to see more than that.
  }
  return false;
}

/** Returns the `data` that an extension gives a node, which differs between versions of remark-math. */
function dataOf(enter: Handler | undefined): string | undefined {
  let data: Data | undefined;
  enter?.call({ enter: (node: Node) => (data = node.data), buffer() {} }, {});
  return data && JSON.stringify(data);
}

const MATH = {
  math: '{"hName":"pre","hChildren":[{"type":"element","tagName":"code","properties":{"className":["language-math","math-display"]},"children":[]}]}',
  inlineMath: '{"hName":"code","hProperties":{"className":["language-math","math-inline"]},"hChildren":[]}',
};

export class Syntax {
  /** Whether the site lists remark-gfm itself. */
  hasOwnGFM = false;
  /** The first plugin that needs micromark, if any does. */
  foreign: Entry | undefined;
  private constructs: [character: string, construct: Construct, startsLine: boolean][] = [];
  private needsMicromarkAlways = false;
  private transforms: NonNullable<TreeExtension["transforms"]> = [];
  private math = { ...MATH };
  private seen = new Set<unknown>();
  private slowParser: ((source: string) => Node) | undefined;

  constructor(
    private processor: Processor,
    private extensions: Bridge.ExtensionsIn,
    private isMDX: boolean,
  ) {}

  private added<T>(key: string): T[] {
    const fresh = ((this.processor.data(key) ?? []) as T[]).flat().filter((item) => !this.seen.has(item)) as T[];
    for (const item of fresh) this.seen.add(item);
    return fresh;
  }

  /** Looks at the extensions that a plugin has just added. */
  learn(entry: Entry): void {
    const forTree = this.added<TreeExtension>("fromMarkdownExtensions");
    const forText = this.added<Extension>("micromarkExtensions");
    for (const extension of forText) {
      const kind = kindOf(extension);
      const inText = (code: number): Construct => [extension.text?.[code]].flat()[0] as Construct;
      if (kind === "gfm") {
        this.extensions.gfm = this.hasOwnGFM = true;
        if ((entry.options[0] as { singleTilde?: boolean } | undefined)?.singleTilde === false) this.addForeign({ text: { 126: inText(126) } }, entry);
      } else if (kind === "math") {
        this.extensions.math = refuses(inText(36), "$a$", 0) ? "double" : "any";
        const enter = forTree.find((other) => other.enter?.mathFlow)?.enter;
        this.math = { math: dataOf(enter?.mathFlow) ?? MATH.math, inlineMath: dataOf(enter?.mathText) ?? MATH.inlineMath };
      } else if (kind === "directives") {
        this.extensions.directives = refuses(inText(58), ":1 ", 0) ? "ascii" : "any";
      } else if (!kind) {
        this.addForeign(extension, entry);
      }
    }
    if (forText.length > 0 && forText.every(kindOf)) return;
    for (const { enter, exit, transforms } of forTree) {
      this.transforms.push(...(transforms ?? []));
      // With no tokens of its own, it changes what becomes of the standard ones.
      if (forText.length === 0 && (enter || exit)) this.addForeign({ always: { null: [] } }, entry);
    }
  }

  private addForeign(extension: Extension, entry: Entry): void {
    this.foreign ??= entry;
    this.needsMicromarkAlways ||= "always" in extension || "disable" in extension;
    for (const [hook, code, construct] of constructsOf(extension)) {
      if (hook === "insideSpan" || hook === "attentionMarkers") continue; // these go with a construct in the text
      if (Number(code) > 0) this.constructs.push([String.fromCharCode(Number(code)), construct, hook !== "text" && hook !== "string"]);
      else this.needsMicromarkAlways = true;
    }
  }

  /** Has micromark parse what Go cannot. */
  useMicromark({ parse, gfm, mdx }: Micromark): void {
    const own: Record<string, unknown[] | undefined> = {};
    const data = (key?: string): unknown => {
      if (key === undefined) return own;
      return key === "settings" ? this.processor.data(key) : [...(own[key] ?? []), ...((this.processor.data(key) ?? []) as unknown[])];
    };
    const host: { data: typeof data; parser?: Syntax["slowParser"]; Parser?: Syntax["slowParser"] } = { data };
    if (this.isMDX) mdx?.call(host);
    if (this.extensions.gfm && !this.hasOwnGFM) gfm?.call(host);
    parse?.call(host);
    this.slowParser = host.parser ?? host.Parser;
  }

  /** Whether a plugin may see to TeX between dollars. */
  get mayTakeMath(): boolean {
    return !!this.extensions.math || this.constructs.some(([character]) => character === "$");
  }

  /** The names in Micromark that useMicromark will need. */
  get needs(): string[] {
    return ["parse", ...(this.extensions.gfm && !this.hasOwnGFM ? ["gfm"] : []), ...(this.isMDX ? ["mdx"] : [])];
  }

  private mayHaveForeign(source: string): boolean {
    return this.constructs.some(([character, construct, startsLine]) => {
      for (let at = source.indexOf(character); at >= 0; at = source.indexOf(character, at + 1)) {
        if (startsLine && /\p{L}/u.test(source.slice(source.lastIndexOf("\n", at) + 1, at))) continue;
        if (!refuses(construct, source, at)) return true;
      }
      return false;
    });
  }

  /** `isDocument` says that Go has the text already. */
  parse(source: string, isDocument: boolean): Node {
    if (this.slowParser && (this.needsMicromarkAlways || this.mayHaveForeign(source))) {
      const tree = this.slowParser(source);
      if (this.isMDX) unravel(tree);
      return tree;
    }
    let tree = ask("markdown.parse", { extensions: this.extensions, ...(!isDocument && { text: source }) }) as Node;
    if (source.includes("$")) walk(tree, (node) => this.completeMath(node));
    for (const transform of this.transforms) tree = transform(tree) ?? tree;
    return tree;
  }

  private completeMath(node: Node): void {
    if (node.type !== "math" && node.type !== "inlineMath") return;
    const data = (node.data = JSON.parse(this.math[node.type]) as Data);
    const first = data.hChildren?.[0];
    if (first?.type === "element") first.children = [text(node.value as string)];
    else data.hChildren = [text(node.value as string)];
    if (node.display) data.hProperties = { className: ["language-math", "math-display"] };
    delete node.display;
  }
}

/** Makes blocks of the elements and expressions in a paragraph that has nothing else, as MDX does. */
function unravel(parent: Node): void {
  if (!parent.children) return;
  const isCode = (node: Node): boolean => node.type === "mdxJsxTextElement" || node.type === "mdxTextExpression";
  parent.children = parent.children.flatMap((node) => {
    unravel(node);
    const inner = node.children ?? [];
    if (node.type !== "paragraph" || !inner.some(isCode) || !inner.every((child) => isCode(child) || (child.type === "text" && !child.value?.trim()))) return node;
    return inner.map((child) => Object.assign(child, { type: child.type.replace("Text", "Flow") }));
  });
}
