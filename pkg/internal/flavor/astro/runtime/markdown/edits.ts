// What a Sätteri plugin does to a tree. Its edits wait until it has visited every node.

import { type Node, walk } from "kastro:unified";

/** A node, or some Markdown or HTML to make nodes of. */
export type Content = Node | { raw: string } | { rawHtml: string };
type Contents = Content | Content[];

interface Edit {
  before: Node[];
  after: Node[];
  replacement?: Node[];
  wrapper?: Node;
  /** New children, each with the place of the old one that it comes before. */
  inserted: [index: number, nodes: Node[]][];
  changes: (() => void)[];
}

export class Edits {
  private edits = new Map<Node, Edit>();
  private parents: Map<Node, Node> | undefined;

  constructor(
    private root: Node,
    private parse: (raw: string, isHTML: boolean) => Node[],
  ) {}

  private of(node: Node): Edit {
    return this.edits.get(node) ?? (this.edits.set(node, { before: [], after: [], inserted: [], changes: [] }).get(node) as Edit);
  }

  private nodes(given: Contents): Node[] {
    return [given].flat().flatMap((item) => ("type" in item ? item : "raw" in item ? this.parse(item.raw, false) : this.parse(item.rawHtml, true)));
  }

  // The methods of a visitor's context.

  removeNode = (node: Node): void => this.replaceNode(node, []);
  replaceNode = (node: Node, content: Contents): void => void (this.of(node).replacement = this.nodes(content));
  insertBefore = (node: Node, content: Contents): void => void this.of(node).before.push(...this.nodes(content));
  insertAfter = (node: Node, content: Contents): void => void this.of(node).after.push(...this.nodes(content));
  wrapNode = (node: Node, wrapper: Content): void => void (this.of(node).wrapper = this.nodes(wrapper)[0] as Node);
  insertChildAt = (node: Node, index: number, content: Contents): void => void this.of(node).inserted.push([Math.max(index, 0), this.nodes(content)]);
  prependChild = (node: Node, content: Contents): void => this.insertChildAt(node, 0, content);
  appendChild = (node: Node, content: Contents): void => this.insertChildAt(node, Infinity, content);
  setField = (node: Node, key: string, value: unknown): void => void this.of(node).changes.push(() => (node[key] = value));

  removeChildAt = (node: Node, index: number): void => {
    const child = node.children?.[index];
    if (child) this.removeNode(child);
  };

  setProperty = (node: Node, key: string, value: unknown): void => {
    if (node.type === "element" && key !== "children" && key !== "data") this.of(node).changes.push(() => ((node.properties ??= {})[key] = value));
    else if (node.type.startsWith("mdxJsx") && !(key in node)) this.setAttribute(node, key, value);
    else this.setField(node, key, value);
  };

  setAttribute = (node: Node, name: string, value: unknown): void =>
    void this.of(node).changes.push(() => {
      const old = node.attributes;
      if (!Array.isArray(old)) return void (node.attributes = { ...(old as object), [name]: value });
      const others = (old as Node[]).filter((attribute) => attribute.name !== name);
      node.attributes = [...others, { type: "mdxJsxAttribute", name, value: value === true ? null : value }];
    });

  parent = (node: Node): Node | undefined => {
    if (!this.parents) {
      const parents = (this.parents = new Map());
      walk(this.root, (child, _, parent) => void parents.set(child, parent));
    }
    return this.parents.get(node);
  };

  indexOf = (node: Node): number | undefined => this.parent(node)?.children?.indexOf(node);

  /** Makes the edits so far. */
  apply(): void {
    if (this.edits.size === 0) return;
    const made = this.rebuild(this.root);
    this.root.children = made.flatMap((node) => (node.type === "root" ? (node.children ?? []) : node));
    this.edits.clear();
    this.parents = undefined;
  }

  /** Returns what stands in a node's place. New content may hold old nodes, with edits of their own. */
  private rebuild(node: Node): Node[] {
    const edit = this.edits.get(node);
    const all = (nodes: Node[]): Node[] => nodes.flatMap((child) => this.rebuild(child));
    if (!edit) {
      if (node.children?.some((child) => child.children || this.edits.has(child))) node.children = all(node.children);
      return [node];
    }
    this.edits.delete(node);
    for (const change of edit.changes) change();
    if (edit.inserted.length > 0) {
      const children = [...(node.children ?? [])];
      const inOrder = edit.inserted.map(([index, nodes]) => [Math.min(index, children.length), nodes] as const).sort(([a], [b]) => a - b);
      for (const [index, nodes] of inOrder.reverse()) children.splice(index, 0, ...nodes);
      node.children = children;
    }
    const own = all(edit.replacement ?? [node]);
    const wrapped = edit.wrapper ? [{ ...edit.wrapper, children: [...own, ...(edit.wrapper.children ?? [])] }] : own;
    return [...all(edit.before), ...wrapped, ...all(edit.after)];
  }
}
