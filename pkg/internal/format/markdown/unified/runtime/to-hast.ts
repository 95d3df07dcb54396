// Turns mdast into hast as remark-rehype does, and takes its options. A handler of a plugin
// gets the state that it would get there.

import type { Notes } from "./footnotes";
import { type Element, type Node, type Properties, element, isElement, text, walk } from "./tree";

type Made = Node | Node[] | undefined;
type Handler = (state: State, node: Node, parent: Node | undefined) => Made;

export interface Options {
  handlers?: Record<string, Handler>;
  unknownHandler?: Handler;
  passThrough?: string[];
  allowDangerousHtml?: boolean;
  clobberPrefix?: string;
  footnoteLabel?: string;
  footnoteLabelTagName?: string;
  footnoteLabelProperties?: Properties;
  footnoteBackLabel?: string | ((note: number, use: number) => string);
  footnoteBackContent?: string | ((note: number, use: number) => string | Node | Node[]);
}

/** The key under which a definition is found. */
export const keyOf = (node: Node): string => String(node.identifier).toUpperCase();

/** Encodes what a URL cannot hold, and leaves what is encoded already. */
export function encodeURL(url: string): string {
  return url.toWellFormed().replace(/%(?![\da-z]{2})|[^!#$%&-;=?-Z_a-z~]+/gi, encodeURIComponent);
}

export class State {
  definitionById = new Map<string, Node>();
  footnoteById = new Map<string, Node>();
  footnoteCounts = new Map<string, number>();
  footnoteOrder: string[] = [];
  /** The src of each of Markdown's images. */
  images = new Set<unknown>();
  handlers: Record<string, Handler | undefined>;

  constructor(
    public options: Options,
    public notes: Notes,
  ) {
    this.handlers = options.handlers ? { ...handlers, ...options.handlers } : handlers;
  }

  /** Converts a whole document. */
  convert(tree: Node): Node {
    walk(tree, (node) => {
      const found = node.type === "definition" ? this.definitionById : node.type === "footnoteDefinition" && this.footnoteById;
      if (found && !found.has(keyOf(node))) found.set(keyOf(node), node);
      return node.type !== "paragraph";
    });
    const made = this.one(tree, undefined) ?? [];
    const root = Array.isArray(made) ? { type: "root", children: made } : made;
    const footer = this.notes.footer(this);
    if (footer) root.children?.push(text("\n"), footer);
    return root;
  }

  // Handlers may take these four off the state.

  one = (node: Node, parent: Node | undefined): Made => {
    const handler = Object.hasOwn(this.handlers, node.type) && this.handlers[node.type];
    if (handler) return handler(this, node, parent);
    if (node.type.startsWith("mdx") || this.options.passThrough?.includes(node.type)) return node.children ? { ...node, children: this.all(node) } : node;
    return (this.options.unknownHandler ?? unknown)(this, node, parent);
  };

  all = (parent: Node): Node[] => {
    const children = parent.children ?? [];
    const all: Node[] = [];
    for (let i = 0; i < children.length; i++) {
      const made = this.one(children[i] as Node, parent);
      if (Array.isArray(made)) {
        all.push(...made);
      } else if (made) {
        const first = i > 0 && children[i - 1]?.type === "break" && (made.type === "element" ? made.children?.[0] : made);
        if (first && first.type === "text") first.value = String(first.value).replace(/^[ \t]+/, "");
        all.push(made);
      }
    }
    return all;
  };

  wrap = (nodes: Node[], loose?: boolean): Node[] => {
    const lines = loose ? [text("\n")] : [];
    for (let i = 0; i < nodes.length; i++) {
      lines.push(nodes[i] as Node);
      if (loose || i < nodes.length - 1) lines.push(text("\n"));
    }
    return lines;
  };

  patch = (from: Node, to: Node): void => {
    if (from.position) to.position = from.position;
  };

  /** Lets a node's `data` choose its element, its properties and its children. */
  applyData(from: Node, to: Node): Node {
    if (!from.data) return to;
    const { hName, hProperties, hChildren } = from.data;
    let made = to;
    if (typeof hName === "string" && to.type === "element") to.tagName = hName;
    else if (typeof hName === "string") made = element(hName, {}, to.children ?? [to]);
    if (made.type === "element" && hProperties) {
      // A plugin may give one list of classes to many nodes.
      for (const [name, value] of Object.entries(hProperties)) (made as Element).properties[name] = Array.isArray(value) ? [...(value as unknown[])] : value;
    }
    if (made.children && hChildren) made.children = hChildren;
    return made;
  }
}

/** Gives a new node the position and the data of the one that it stands for. */
export function from(state: State, node: Node, made: Node): Node {
  if (node.position) made.position = node.position;
  return node.data ? state.applyData(node, made) : made;
}

const around =
  (tagName: string): Handler =>
  (state, node) =>
    from(state, node, element(tagName, {}, state.all(node)));

const nothing: Handler = () => undefined;

function unknown(state: State, node: Node): Made {
  const isText = "value" in node && !(node.data && ("hProperties" in node.data || "hChildren" in node.data));
  return from(state, node, isText ? text(node.value as string) : element("div", {}, state.all(node)));
}

function link(state: State, node: Node, target: Node): Made {
  const properties: Properties = { href: encodeURL((target.url as string | undefined) ?? "") };
  if (typeof target.title === "string") properties.title = target.title;
  return from(state, node, element("a", properties, state.all(node)));
}

function image(state: State, node: Node, target: Node): Made {
  const properties: Properties = { src: encodeURL((target.url as string | undefined) ?? "") };
  if (typeof node.alt === "string") properties.alt = node.alt;
  if (typeof target.title === "string") properties.title = target.title;
  state.images.add(properties.src);
  return from(state, node, element("img", properties, []));
}

/** A reference to nothing, which only a plugin can make, is shown as it would be typed. */
function reference(state: State, node: Node): Made {
  const target = state.definitionById.get(keyOf(node));
  if (target) return (node.type === "linkReference" ? link : image)(state, node, target);
  const end = node.referenceType === "shortcut" ? "]" : node.referenceType === "full" ? `][${String(node.label ?? node.identifier)}]` : "][]";
  return node.children ? [text("["), ...state.all(node), text(end)] : text(`![${node.alt as string}${end}`);
}

function code(state: State, node: Node): Made {
  const language = (node.lang as string | null)?.split(/\s/)[0];
  const inner = element("code", language ? { className: ["language-" + language] } : {}, [text(node.value ? node.value + "\n" : "")]);
  if (node.meta) inner.data = { meta: node.meta };
  const pre = element("pre", {}, [from(state, node, inner)]);
  state.patch(node, pre);
  return pre;
}

const isLoose = (item: Node): boolean => (item.spread as boolean | null) ?? (item.children?.length ?? 0) > 1;

/** Each item asks, so the answer for the last list is kept. */
let lastList: [list: Node, isLoose: boolean] | undefined;

function isInLooseList(list: Node): boolean {
  if (lastList?.[0] !== list) lastList = [list, list.type === "list" && (!!list.spread || !!list.children?.some(isLoose))];
  return lastList[1];
}

function listItem(state: State, node: Node, list: Node | undefined): Made {
  const loose = list ? isInLooseList(list) : isLoose(node);
  const blocks = state.all(node);
  const isTask = typeof node.checked === "boolean";
  if (isTask) {
    if (!isElement(blocks[0], "p")) blocks.unshift(element("p", {}, []));
    const line = (blocks[0] as Element).children;
    line.unshift(element("input", { type: "checkbox", checked: node.checked, disabled: true }, []), ...(line.length > 0 ? [text(" ")] : []));
  }
  // In a tight list, a paragraph is bare text, with no line break at either end of the item.
  const children: Node[] = [];
  let isBare = true;
  for (let i = 0; i < blocks.length; i++) {
    const block = blocks[i] as Node;
    isBare = !loose && isElement(block, "p");
    if (i > 0 || !isBare) children.push(text("\n"));
    if (isBare) children.push(...(block as Element).children);
    else children.push(block);
  }
  if (!isBare) children.push(text("\n"));
  return from(state, node, element("li", isTask ? { className: ["task-list-item"] } : {}, children));
}

function list(state: State, node: Node): Made {
  const items = state.all(node);
  const properties: Properties = typeof node.start === "number" && node.start !== 1 ? { start: node.start } : {};
  const isTask = (item: Node): boolean => Array.isArray(item.properties?.className) && item.properties.className.includes("task-list-item");
  if (items.some(isTask)) properties.className = ["contains-task-list"];
  return from(state, node, element(node.ordered ? "ol" : "ul", properties, state.wrap(items, true)));
}

function table(state: State, node: Node): Made {
  const rows = state.all(node);
  const group = (tagName: string, some: Node[]): Node[] => {
    if (some.length === 0) return [];
    const [start, end] = [some[0]?.position?.start, some.at(-1)?.position?.end];
    return [{ ...element(tagName, {}, state.wrap(some, true)), ...(start && end && { position: { start, end } }) }];
  };
  return from(state, node, element("table", {}, state.wrap([...group("thead", rows.slice(0, 1)), ...group("tbody", rows.slice(1))], true)));
}

function tableRow(state: State, node: Node, parent: Node | undefined): Made {
  const tagName = parent?.children?.[0] === node ? "th" : "td";
  const given = node.children ?? [];
  const columns = (parent?.type === "table" && (parent.align as unknown[] | undefined)) || given.map(() => null);
  const cells = columns.map((align, i) => {
    const cell = given[i];
    const made = element(tagName, align ? { align } : {}, cell ? state.all(cell) : []);
    return cell ? from(state, cell, made) : made;
  });
  return from(state, node, element("tr", {}, state.wrap(cells, true)));
}

const handlers: Record<string, Handler> = {
  root: (state, node) => from(state, node, { type: "root", children: state.wrap(state.all(node)) }),
  paragraph: around("p"),
  emphasis: around("em"),
  strong: around("strong"),
  delete: around("del"),
  tableCell: around("td"),
  thematicBreak: around("hr"),
  heading: (state, node) => from(state, node, element(`h${node.depth as number}`, {}, state.all(node))),
  blockquote: (state, node) => from(state, node, element("blockquote", {}, state.wrap(state.all(node), true))),
  break: (state, node) => [from(state, node, element("br", {}, [])), text("\n")],
  text(state, node) {
    const value = String(node.value);
    return from(state, node, text(value.includes("\n") ? value.replace(/[ \t]*\n[ \t]*/g, "\n") : value));
  },
  inlineCode(state, node) {
    const inner = text(String(node.value).replaceAll("\n", " "));
    state.patch(node, inner);
    return from(state, node, element("code", {}, [inner]));
  },
  html: (state, node) => (state.options.allowDangerousHtml === false ? undefined : from(state, node, { type: "raw", value: node.value as string })),
  link: (state, node) => link(state, node, node),
  image: (state, node) => image(state, node, node),
  linkReference: reference,
  imageReference: reference,
  footnoteReference: (state, node) => state.notes.reference(state, node),
  code,
  list,
  listItem,
  table,
  tableRow,
  definition: nothing,
  footnoteDefinition: nothing,
  yaml: nothing,
  toml: nothing,
};
