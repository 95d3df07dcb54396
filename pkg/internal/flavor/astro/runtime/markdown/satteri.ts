// The plugins of Sätteri, which is Astro's default processor. Each is a set of visitors for
// mdast or hast, and runs here as one transformer of the unified pipeline.

import { Fault, ask, askAndReport, describe } from "kastro:core";
import { type Attacher, type File, type Node, type Settings, isElement, text, walk } from "kastro:unified";
import { type Content, Edits } from "./edits";

type Visit = (node: Node, context: object) => unknown;
type Visitor = Visit | { filter: string[]; visit: Visit };
export type Plugin = { name?: string; before?: Visit; after?: Visit; [type: string]: unknown };

export interface Options {
  mdastPlugins?: unknown[];
  hastPlugins?: unknown[];
  features?: { gfm?: unknown; math?: boolean | { singleDollarTextMath?: boolean }; directive?: boolean; smartPunctuation?: unknown };
}

const STANDARD = new Set(
  `paragraph heading thematicBreak blockquote list listItem html code definition text emphasis strong inlineCode break link image linkReference
  imageReference footnoteDefinition footnoteReference table tableRow tableCell delete math inlineMath containerDirective leafDirective textDirective`.split(/\s+/),
);

/** An item of a list may be a list, or a function that gives the plugin for each document. */
function pluginsIn(item: unknown, about: object, depth = 0): Plugin[] {
  if (!item) return [];
  if (Array.isArray(item)) return item.flatMap((inner) => pluginsIn(inner, about, depth));
  if (typeof item === "function" && depth < 10) return pluginsIn(item(about), about, depth + 1);
  if (typeof item === "object" && !(item instanceof Promise)) return [item as Plugin];
  throw new Fault(`an item of it gives ${describe(item)}, and no plugin`, "A plugin is an object of visitors, or a function that returns one at once.");
}

function textContent(node: Node, options: { includeImageAlt?: boolean; includeHtml?: boolean } = {}): string {
  if (node.children) return node.children.map((child) => textContent(child, options)).join("");
  if (node.type === "comment" || (node.type === "html" && options.includeHtml === false)) return "";
  return node.value ?? ((options.includeImageAlt !== false && (node.alt as string | undefined)) || "");
}

function visitorsFor(plugin: Plugin, node: Node, isHast: boolean): Visit[] {
  const found = (isHast || STANDARD.has(node.type) || node.type.startsWith("mdx") ? plugin[node.type] : plugin.custom) as Visitor | Visitor[] | undefined;
  if (!found) return [];
  return [found].flat().flatMap((visitor) => {
    if (typeof visitor === "function") return visitor;
    return visitor.filter.length === 0 || visitor.filter.includes((node.tagName ?? node.name) as string) ? visitor.visit : [];
  });
}

async function run(plugin: Plugin, tree: Node, edits: Edits, context: object, isHast: boolean): Promise<void> {
  await plugin.before?.(tree, context);
  edits.apply();
  const results: [Node, unknown][] = [];
  const found: [Node, Visit][] = [];
  walk(tree, (node) => {
    if (plugin[node.type] || plugin.custom) for (const visit of visitorsFor(plugin, node, isHast)) found.push([node, visit]);
  });
  for (const [node, visit] of found) results.push([node, visit.call(plugin, node, context)]);
  const settled = await Promise.all(results.map(([, result]) => result));
  for (const [i, [node]] of results.entries()) if (settled[i] && settled[i] !== node) edits.replaceNode(node, settled[i] as Content);
  edits.apply();
  await plugin.after?.(tree, context);
  edits.apply();
}

function transformerFor(list: "mdastPlugins" | "hastPlugins", options: Options, isMDX: boolean): Attacher {
  return function () {
    const isHast = list === "hastPlugins";
    const parse = (raw: string, isHTML: boolean): Node[] => {
      if (isHast) return (askAndReport("htmlToAst", raw) as Node).children ?? [];
      return isHTML ? [{ type: "html", value: raw }] : (this.parse(raw).children ?? []);
    };
    return async (tree: Node, file: File) => {
      const about = { fileURL: new URL("file://" + encodeURI(file.path as string)), source: String(file), sourceFormat: isMDX ? "mdx" : "markdown", data: file.data, features: options.features };
      const edits = new Edits(tree, parse);
      ask("markdown.plugin", list);
      for (const plugin of pluginsIn(options[list], about)) {
        const report = ({ message, node, severity }: { message: string; node?: Node; severity?: string }): void => {
          if (severity !== "info") file.message(message, { place: node?.position, source: plugin.name ?? list });
        };
        ask("markdown.plugin", `${list} ${plugin.name ?? ""}`);
        await run(plugin, tree, edits, { ...about, ...(edits as object), textContent, report, getDiagnostics: () => file.messages }, isHast);
      }
    };
  };
}

/** A directive that no plugin has given an element is left out. One in a line, as in 12:30, stays as it was typed. */
function settleDirectives(parent: Node, file: File): void {
  if (!parent.children) return;
  parent.children = parent.children.flatMap((node) => {
    settleDirectives(node, file);
    if (!node.type.endsWith("Directive") || node.data?.hName) return node;
    if (node.type !== "textDirective" || !node.position) return [];
    const typed = String(file).slice(node.position.start.offset, node.position.end.offset);
    return node.children?.length ? [text(`:${node.name as string}[`), ...node.children, text(/\](\{[^]*\})?$/.exec(typed)?.[0] ?? "]")] : text(typed);
  });
}

/** Sätteri and MDX align a table's cells by their style. */
export function alignByStyle(tree: Node): void {
  walk(tree, (node) => {
    if ((!isElement(node, "td") && !isElement(node, "th")) || !node.properties.align) return;
    const { align, style, ...others } = node.properties;
    node.properties = { ...others, style: [style, `text-align: ${align as string}`].filter(Boolean).join("; ") };
  });
}

function noteLanguages(tree: Node): void {
  walk(tree, (node) => {
    if (isElement(node, "code") && Array.isArray(node.properties.className)) node.data = { lang: /^language-(.*)/.exec(node.properties.className[0] as string)?.[1], ...node.data };
  });
}

/** Returns the settings of a pipeline that has the plugins. `colours` is the highlighter, if there is one. */
export function satteriSettings(options: Options, defaults: { gfm: unknown; smartypants: unknown }, colours: unknown, isMDX: boolean): Settings {
  const { gfm = defaults.gfm, smartPunctuation = defaults.smartypants, math, directive } = options.features ?? {};
  return {
    extensions: {
      gfm: !!gfm,
      math: !math ? "" : math !== true && math.singleDollarTextMath === false ? "double" : "any",
      directives: directive ? "any" : "",
      typographer: !!smartPunctuation,
    },
    remarkPlugins: [transformerFor("mdastPlugins", options, isMDX), directive ? () => settleDirectives : null],
    beforeRehype: [() => alignByStyle, () => noteLanguages, colours],
    rehypePlugins: [transformerFor("hastPlugins", options, isMDX)],
  };
}
