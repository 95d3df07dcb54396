// The pipeline that an Astro project's plugins for Markdown run in, and what its config imports
// from @astrojs/markdown-remark, @astrojs/markdown-satteri and satteri.

import { ask } from "kastro:core";
import { type Element, type File, type Job, type Node, type Settings, isElement, prepare as prepareUnified, quoted, runWith, walk } from "kastro:unified";
import { type Plugin, type Options as Satteri, alignByStyle, satteriSettings } from "./satteri";

type Options = Pick<Settings, "remarkPlugins" | "rehypePlugins" | "remarkRehype"> & {
  gfm?: boolean;
  smartypants?: boolean | Settings["smartypants"];
  syntaxHighlight?: unknown;
  processor?: { name: string; options: Options & Satteri };
  satteri?: Satteri | undefined;
  extendMarkdownConfig?: boolean;
};
type Config = { markdown?: Options; integrations?: unknown[] };
type Heading = { depth: number; slug: string; text: string };

export function unified(options: Options = {}): object {
  return { name: "unified", options: { ...options, remarkPlugins: [options.remarkPlugins ?? []].flat(), rehypePlugins: [options.rehypePlugins ?? []].flat() } };
}

export const isUnifiedProcessor = (processor: { name: string }): boolean => processor.name === "unified";

export const satteri = (options: Satteri = {}): object => ({ name: "satteri", options });
export const isSatteriProcessor = (processor: { name: string }): boolean => processor.name === "satteri";
export const defineMdastPlugin = (plugin: Plugin): Plugin => plugin;
export const defineHastPlugin = (plugin: Plugin): Plugin => plugin;
export const satteriHeadingIdsPlugin = (): Plugin => ({ name: "heading-ids", before: (tree, context) => rehypeHeadingIds()(tree, context as File) });

function textOf(parent: Node, frontmatter?: unknown): string {
  let text = "";
  walk(parent, ({ type, value = "" }) => {
    if (type === "text" || (type === "raw" && !/^\n?<.*>\n?$/.test(value))) text += value;
    else if (type === "mdxTextExpression") text += quoted(value, frontmatter) ?? value;
  });
  return text;
}

/** Gives an id to each heading that has none, and lists them all. A config lists it early for plugins that need the ids. */
export function rehypeHeadingIds(): (tree: Node, file: File) => void {
  return (tree, file) => {
    const data = (file.data.astro ??= {}) as { frontmatter?: unknown; headings?: Heading[] };
    const headings: Heading[] = (data.headings = []);
    const repeats = new Map<string, number>();
    const unique = (base: string): string => {
      let slug = base;
      while (repeats.has(slug)) slug = `${base}-${repeats.set(base, (repeats.get(base) ?? 0) + 1).get(base)}`;
      repeats.set(slug, 0);
      return slug;
    };
    walk(tree, (node) => {
      if (node.type !== "element" || node.tagName?.length !== 2 || !/h[1-6]/.test(node.tagName)) return node.tagName !== "pre";
      const [text, properties] = [textOf(node, data.frontmatter), (node.properties ??= {})];
      if (typeof properties.id !== "string") properties.id = unique(ask("astro.slug", text));
      headings.push({ depth: Number(node.tagName[1]), slug: properties.id as string, text });
      return false;
    });
  };
}

/** Colours code. Where no later plugin could look at the result, that stays HTML. */
function highlight(asTree: boolean): (tree: Node) => void {
  return (tree) =>
    walk(tree, (pre, index, parent) => {
      const code = pre.children?.[0];
      if (!isElement(pre, "pre") || pre.children.length !== 1 || !isElement(code, "code")) return true;
      const language = /\blanguage-(\S+)/.exec([code.properties.className].flat().join(" "))?.[1] ?? "";
      const made = ask("astro.highlight", { language, code: textOf(code), asTree }) as Element | null;
      // Shiki's own tree has the classes as one string.
      if (made?.type === "element" && made.properties.style) {
        const { className, ...others } = made.properties;
        made.properties = { class: (className as string[]).join(" "), ...others };
      }
      if (made) (parent.children as Node[])[index] = made;
      return false;
    });
}

function metaAsProperty(tree: Node): void {
  walk(tree, (node) => {
    if (isElement(node, "code") && node.data?.meta) node.properties.metastring = node.data.meta;
  });
}

/** Returns `markdown` with the options of its processor merged in. */
function merged({ processor, ...own }: Options): Options {
  const { remarkPlugins, rehypePlugins, remarkRehype, gfm = own.gfm, smartypants = own.smartypants } = processor?.options ?? {};
  const join = (...lists: unknown[]): unknown[] => lists.flatMap((list) => list ?? []);
  const plugins = { remarkPlugins: join(remarkPlugins, own.remarkPlugins), rehypePlugins: join(rehypePlugins, own.rehypePlugins) };
  return { ...own, ...plugins, satteri: processor?.name === "satteri" ? processor.options : undefined, remarkRehype: { ...remarkRehype, ...own.remarkRehype }, gfm: gfm ?? true, smartypants: smartypants ?? true };
}

/** Each option of mdx() replaces that of `markdown`, lists included. */
function forMDX({ markdown = {}, integrations = [] }: Config): Options {
  const found = (integrations.flat(Infinity) as ({ name?: string; options?: Options } | undefined)[]).find((item) => item?.name === "@astrojs/mdx");
  const { processor, extendMarkdownConfig = true, ...own } = found?.options ?? {};
  const base = merged(processor ? { processor } : extendMarkdownConfig ? markdown : {});
  return { ...base, ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)) };
}

function settingsOf(config: Config, isMDX: boolean): Settings {
  const { satteri: visitors, gfm, smartypants, syntaxHighlight, remarkPlugins, rehypePlugins, remarkRehype } = isMDX ? forMDX(config) : merged(config.markdown ?? {});
  const colours = syntaxHighlight !== false && (() => highlight(isMDX || !!visitors?.hastPlugins?.length || (rehypePlugins as unknown[]).length > 0));
  const afterRehype = [() => rehypeHeadingIds()]; // again, if the site has it too
  if (visitors) return { ...satteriSettings(visitors, { gfm, smartypants }, colours, isMDX), afterRehype };
  return {
    extensions: { gfm: !!gfm, math: "", directives: "", typographer: false },
    smartypants: smartypants === true ? {} : smartypants || undefined,
    remarkPlugins,
    rehypePlugins,
    remarkRehype,
    beforeRehype: [isMDX && (() => metaAsProperty), colours],
    afterRehype: [...afterRehype, isMDX && (() => alignByStyle)],
  };
}

export const prepare = prepareUnified;

export const run = (exports: { default: unknown }, job: Job): Promise<string> => runWith(exports, job, (config: Config) => settingsOf(config, job.isMDX));
