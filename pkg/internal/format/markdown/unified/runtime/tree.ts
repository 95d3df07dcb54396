// The nodes of mdast and hast, as far as this folder looks at them. Plugins may add any field.

export interface Point {
  line: number;
  column: number;
  offset?: number;
}

export type Properties = Record<string, unknown>;

export interface Data {
  hName?: string;
  hProperties?: Properties;
  hChildren?: Node[];
  estree?: object;
  [other: string]: unknown;
}

export interface Node {
  type: string;
  children?: Node[];
  value?: string;
  position?: { start: Point; end: Point } | undefined;
  data?: Data;
  tagName?: string;
  properties?: Properties;
  [other: string]: unknown;
}

export interface Element extends Node {
  tagName: string;
  properties: Properties;
  children: Node[];
}

export const text = (value: string): Node => ({ type: "text", value });

export const element = (tagName: string, properties: Properties, children: Node[]): Element => ({ type: "element", tagName, properties, children });

export const isElement = (node: Node | undefined, tagName: string): node is Element => node?.type === "element" && node.tagName === tagName;

/** Visits the nodes within one in the order of the document. It passes over what is in one for which `visit` returns false. */
export function walk(parent: Node, visit: (node: Node, index: number, parent: Node) => boolean | void): void {
  const children = parent.children ?? [];
  for (let i = 0; i < children.length; i++) {
    const node = children[i] as Node;
    if (visit(node, i, parent) !== false && node.children) walk(node, visit);
  }
}

/** Returns the string that {frontmatter.title} stands for, so that a heading has its text. */
export function quoted(code: string, frontmatter: unknown): string | undefined {
  let value = frontmatter;
  const path = /^\s*frontmatter\.([\w.]+)\s*$/.exec(code)?.[1];
  for (const key of path?.split(".") ?? []) value = (value as Properties | undefined)?.[key];
  return typeof value === "string" ? value : undefined;
}
