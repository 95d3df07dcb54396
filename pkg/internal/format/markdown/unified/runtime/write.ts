// Writes hast for Go, as fields between NULs; see content.elementReader. JSON would spell
// out every position, and take longer than most plugins.

import { Fault, describe } from "kastro:core";
import { print } from "./estree";
import { type Node, quoted } from "./tree";

const MAX_DEPTH = 500;
const COMMA_SEPARATED = new Set(["accept", "coords", "srcSet", "imageSrcSet"]);

export class Writer {
  private fields: string[] = [];

  constructor(
    /** The src of each of Markdown's images. */
    private images: Set<unknown>,
    private frontmatter: unknown,
  ) {}

  static write(tree: Node, images: Set<unknown>, frontmatter: unknown): string {
    const writer = new Writer(images, frontmatter);
    writer.node(tree, 0);
    return writer.fields.join("\0");
  }

  private add(field: string): void {
    this.fields.push(field.includes("\0") ? field.replaceAll("\0", "\ufffd") : field);
  }

  private start(field: string, node: Node): void {
    this.add(field);
    this.fields.push(String(node.position?.start?.offset));
  }

  private children({ children = [] }: Node, depth: number): void {
    if (depth > MAX_DEPTH) throw new Fault(`the plugins have nested nodes more than ${MAX_DEPTH} levels deep`, "Look for one that puts a node inside itself.");
    for (let i = 0; i < children.length; i++) this.node(children[i] as Node, depth + 1);
  }

  private node(node: Node, depth: number): void {
    switch (node?.type) {
      case "text":
        return this.add("t" + node.value);
      case "element":
        return this.element(node, depth);
      case "raw":
        return this.start("r" + node.value, node);
      case "comment":
        return this.start(`r<!--${String(node.value).replace(/^-?>|<!--|--!?>|<!-$/g, (mark) => mark.replace("<", "&lt;").replace(">", "&gt;"))}-->`, node);
      case "root":
        return this.children(node, depth);
      case "doctype":
        return;
      case "mdxjsEsm":
        return this.start("s" + codeOf(node), node);
      case "mdxFlowExpression":
      case "mdxTextExpression":
        this.start("e" + codeOf(node), node);
        return this.add(quoted(codeOf(node), this.frontmatter) ?? "");
      case "mdxJsxFlowElement":
      case "mdxJsxTextElement":
        return this.jsx(node, depth);
    }
    const what = typeof node?.type === "string" ? `a node of the type "${node.type}"` : describe(node);
    throw new Fault(`the plugins have left ${what} in the tree, and HTML has no such thing`, "Check that each plugin is in the right list: remark's get mdast, and rehype's get hast.");
  }

  private element(node: Node, depth: number): void {
    const { tagName, properties } = node;
    this.start((tagName === "img" && this.images.has(properties?.src) ? "!" : "<") + tagName, node);
    for (const name in properties) {
      const value = properties[name];
      if (value === null || value === undefined || value === false || Number.isNaN(value) || name === "") continue;
      this.add(name);
      this.add(value === true ? "" : Array.isArray(value) ? value.join(COMMA_SEPARATED.has(name) ? ", " : " ") : String(value as string));
    }
    this.fields.push("");
    this.children((tagName === "template" && (node.content as Node | undefined)) || node, depth);
    this.fields.push(">");
  }

  private jsx(node: Node, depth: number): void {
    this.start("j" + ((node.name as string | null) ?? ""), node);
    for (const attribute of (node.attributes ?? []) as Node[]) {
      const value = attribute.value as unknown;
      const isSpread = attribute.type === "mdxJsxExpressionAttribute";
      this.add(isSpread ? "..." : String(attribute.name));
      if (isSpread) this.add("{" + (attribute.value || "..." + codeOf(attribute)));
      else if (value === null || value === undefined) this.add("");
      else this.add(typeof value === "object" ? "{" + codeOf(value as Node) : '"' + String(value as string));
    }
    this.fields.push("");
    this.children(node, depth);
    this.fields.push(">");
  }
}

/** Parsed code is its text. Of a plugin's, the estree counts, since its text may be a mere label. */
function codeOf(node: Node): string {
  const estree = node.data?.estree as { start?: number } | undefined;
  return !estree || (node.value && estree.start !== undefined) ? (node.value ?? "") : print(estree);
}
