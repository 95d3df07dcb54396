// hast nodes: checking those that a site's code hands over, and copying our own.

import { Fault, Node as JSXNode, Template, describe } from "kastro:core";

export type Node = Kastro.Html.Node;
type Child = Kastro.Html.Child;
type Properties = Kastro.Html.Properties;

/** See hast.maxDepth. */
const MAX_DEPTH = 500;

const NODES = 'A node is an object whose `type` is "element", "text", "comment", "doctype" or "root".';

/** Returns the nodes that a node holds. For a template, those are its content. */
export function childrenOf(node: Node): Child[] | undefined {
  return node.type === "element" ? (node.content ?? node).children : node.type === "root" ? node.children : undefined;
}

export function nameOf(node: Node): string {
  return node.type === "element" ? `<${node.tagName}>` : node.type === "root" ? "the root" : `a ${node.type}`;
}

export function isNode(value: unknown): boolean {
  const type = (value as Partial<Node> | null | undefined)?.type;
  return type === "element" || type === "text" || type === "root" || type === "comment" || type === "doctype";
}

/** Returns what something is that should have been a node, and a hint. */
export function notANode(value: unknown): [what: string, hint: string] {
  if (typeof value === "string") return ["a string", 'For text, write { type: "text", value }. For markup, use htmlToAst(markup) from kastro/html.'];
  if (Array.isArray(value)) return ["an array", 'For several nodes, write { type: "root", children }.'];
  if (value instanceof JSXNode || value instanceof Template) return ["JSX", "Build nodes as objects, or with htmlToAst(markup) from kastro/html."];
  if (value instanceof Promise) return ["a promise", "Await it first; a transform may be async."];
  const type = (value as { type?: unknown } | null | undefined)?.type;
  return [typeof type === "string" ? `an object of the type ${JSON.stringify(type)}` : describe(value), NODES];
}

/**
 * Returns a copy of a node that shares nothing with it, has only the fields that count,
 * and has no root but at the top. `blame` starts the message of a fault. With `reuse`, it
 * takes the children that a lazy copy has not read from the original, as they are.
 */
export function check(node: Node, blame: string, reuse = false): Node {
  return new Check(blame, reuse).node(node, 0);
}

/** The lazy copies whose children have been neither read nor set, to the original's. */
const unread = new WeakMap<Node, Child[]>();

class Check {
  /** The nodes around the one at hand. */
  open = new Set<Node>();

  constructor(
    public blame: string,
    public reuse: boolean,
  ) {}

  fail(message: string, hint: string): never {
    throw new Fault(this.blame + message, hint);
  }

  node(node: Node, depth: number): Node {
    switch (node.type) {
      case "text":
      case "comment":
        if (typeof node.value !== "string") this.fail(`the value of ${nameOf(node)} is ${describe(node.value)}`, "Give it a string.");
        return { type: node.type, value: node.value };
      case "doctype":
        return { type: "doctype" };
      case "root":
        return { type: "root", children: this.children(node, node.children, depth, []) };
    }
    const { tagName, content } = node;
    if (typeof tagName !== "string") this.fail(`the tagName of an element is ${describe(tagName)}`, 'Use a name such as "h2".');
    const properties = this.properties(node);
    const children = (this.reuse && unread.get(node)?.slice()) || this.children(node, node.children, depth + 1, []);
    if (content) this.children(node, [content], depth + 1, children);
    if (tagName !== "template") return { type: "element", tagName, properties, children };
    return { type: "element", tagName, properties, children: [], content: { type: "root", children } };
  }

  children(parent: Node, given: unknown, depth: number, into: Child[]): Child[] {
    if (this.open.has(parent)) this.fail(`${nameOf(parent)} holds itself`, "Put a copy of the node there, such as { ...node }, without the node among its children.");
    // Roots add no level to the page, but they do to the stack.
    if (depth > MAX_DEPTH || this.open.size > 2 * MAX_DEPTH + 1) this.fail(`elements are nested more than ${MAX_DEPTH} levels deep`, "Look for a recursion that never ends.");
    if (given === undefined) return into;
    if (!Array.isArray(given)) this.fail(`the children of ${nameOf(parent)} are ${describe(given)}`, "Give it an array of nodes.");
    this.open.add(parent);
    for (let i = 0; i < given.length; i++) {
      const child = given[i] as Node;
      if (!isNode(child)) {
        const [what, hint] = notANode(child);
        this.fail(`a child of ${nameOf(parent)} is ${what}`, hint);
      }
      if (child.type === "root") this.children(child, child.children, depth, into);
      else into.push(this.node(child, depth) as Child);
    }
    this.open.delete(parent);
    return into;
  }

  properties(element: Kastro.Html.Element): Properties {
    const given: unknown = element.properties ?? {};
    if (typeof given !== "object" || Array.isArray(given)) this.fail(`the properties of ${nameOf(element)} are ${Array.isArray(given) ? "an array" : describe(given)}`, "Give it an object.");
    const properties: Record<string, unknown> = { ...given };
    for (const name in properties) {
      const value = properties[name];
      if (isPlain(value) || typeof value === "boolean" || value === null || value === undefined) continue;
      if (value instanceof Array && value.every(isPlain)) properties[name] = [...value];
      else if (value instanceof URL) properties[name] = value.href;
      else {
        const what = Array.isArray(value) ? `an array that holds ${describe(value.find((item) => !isPlain(item)))}` : describe(value);
        this.fail(`the property ${name} of ${nameOf(element)} is ${what}`, "Use a string, a number, a boolean, or an array of strings. A handler can be bound only by a component.");
      }
    }
    return properties as Properties;
  }
}

const isPlain = (value: unknown): boolean => typeof value === "string" || typeof value === "number";

/**
 * Copies a checked node. A lazy copy gets its children when they are first read, or else
 * a call for each node of a page would copy each node once for every level above it.
 */
export function copy(node: Node, lazy: boolean): Node {
  if (node.type !== "element" && node.type !== "root") return { ...node };
  const made = { ...node };
  if (made.type === "element") {
    const properties = (made.properties = { ...made.properties });
    for (const name in properties) {
      const value = properties[name];
      if (Array.isArray(value)) properties[name] = [...value];
    }
    if (made.content) made.content = copy(made.content, lazy) as Kastro.Html.Root;
  }
  const { children } = node;
  if (!lazy || children.length === 0) made.children = children.map((child) => copy(child, false) as Child);
  else {
    let own: unknown;
    unread.set(made, children);
    Object.defineProperty(made, "children", {
      get: () => (unread.delete(made) ? (own = children.map((child) => copy(child, true))) : own),
      set(given: unknown) {
        unread.delete(made);
        own = given;
      },
    });
  }
  return made;
}
