// kastro/html. Go reads and writes the markup, and matches the selectors.

import { Fault, askAndReport, describe, isTranslated, translate } from "kastro:core";
import { type Node, check, childrenOf, isNode, notANode } from "./nodes";
import { type Work, finish, walk } from "./walk";

function checked(caller: string, tree: unknown): Node {
  if (isNode(tree)) return check(tree as Node, "");
  const [what, hint] = notANode(tree);
  throw new Fault(`${caller} needs a node, but got ${what}`, hint);
}

export function htmlToAst(markup: unknown): Node {
  if (typeof markup !== "string") throw new Fault(`htmlToAst needs a string, but got ${describe(markup)}`, 'Write htmlToAst("<p>Hello</p>").');
  return askAndReport("htmlToAst", markup) as Node;
}

export function astToHtml(tree: unknown): string {
  return askAndReport("astToHtml", { tree: checked("astToHtml", tree) });
}

function* transformAll(tree: Node, items: unknown[]): Work<Node | null> {
  for (const [i, item] of items.entries()) {
    if (item === false || item === null || item === undefined) continue;
    const { selector, transform: call } = (typeof item === "function" ? { transform: item } : item) as { selector?: unknown; transform?: unknown };
    if (typeof call !== "function" || (call !== item && typeof selector !== "string")) {
      throw new Fault(`transform ${i + 1} is ${describe(item)}`, "Pass functions, or objects such as { selector: \"a\", transform(node) { … } }.");
    }
    const blame = `transform ${i + 1}${call.name && call.name !== "transform" ? ` (${call.name})` : ""} failed: `;
    const selected = call === item ? undefined : (askAndReport("select", { tree, selector: selector as string }) ?? []);
    const outcome = yield* walk(tree, selected, (node) => call(node), blame);
    if (outcome === null) return null;
    // A lazy copy that a transform has kept must not see what later ones do.
    tree = check(outcome ?? tree, blame);
  }
  return tree;
}

export function transform(tree: unknown, ...transforms: unknown[]): Node | null | Promise<Node | null> {
  return finish(transformAll(checked("transform", tree), transforms.flat()));
}

const PLACEHOLDER = /\{(\{)?([\p{L}_$][\p{L}\p{N}_$]*(?:\.[\p{L}\p{N}_$]+)*)\}(\})?/gu;
/** Where a value would be code, however it was escaped. */
const CODE_ELEMENT = /^(script|style)$/i;
const CODE_PROPERTY = /^(on|srcdoc$)/i;

function lookUp(path: string, data: object): string {
  let value: unknown = data;
  for (const key of path.split(".")) value = (value as Record<string, unknown> | null | undefined)?.[key];
  if (isTranslated(value)) value = translate(value);
  if (value === undefined) throw new Fault(`the data has no value for {${path}}`, `Add one, or null for nothing. For the braces themselves, write {{${path}}}.`);
  if (value === null) return "";
  if ((typeof value !== "object" && typeof value !== "function") || value instanceof URL) return String(value);
  throw new Fault(`the value for {${path}} is ${Array.isArray(value) ? "an array" : describe(value)}`, "Turn it into a string first.");
}

function fill(text: string, data: object): string {
  if (!text.includes("{")) return text;
  return text.replace(PLACEHOLDER, (_, before = "", path: string, after = "") => (before && after ? `{${path}}` : `${before}${lookUp(path, data)}${after}`));
}

function fillIn(node: Node, data: object): void {
  if (node.type === "text") node.value = fill(node.value, data);
  if (node.type === "element") {
    const { properties } = node;
    for (const name in properties) {
      const value = properties[name];
      if (CODE_PROPERTY.test(name)) continue;
      if (typeof value === "string") properties[name] = fill(value, data);
      else if (Array.isArray(value)) properties[name] = value.map((item) => (typeof item === "string" ? fill(item, data) : item));
    }
    if (CODE_ELEMENT.test(node.tagName)) return;
  }
  for (const child of childrenOf(node) ?? []) fillIn(child, data);
}

export function interpolate(template: unknown, data: unknown): Node | string {
  if (typeof data !== "object" || data === null) throw new Fault(`interpolate needs an object of values, but got ${describe(data)}`, 'Write interpolate(tree, { name: "…" }).');
  const tree = typeof template === "string" ? htmlToAst(template) : checked("interpolate", template);
  fillIn(tree, data);
  return typeof template === "string" ? astToHtml(tree) : tree;
}
