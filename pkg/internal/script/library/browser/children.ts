// Makes nodes from JSX; see package jsx for what calls these.

import type { Target } from "./attributes";
import { untrack, watch, withMaker } from "./signals";
import { language, translate, translateProp, withBase } from "./values";

export type Props = Record<string, unknown>;

/** Puts a value in place of what lies between two nodes. */
export const draw = (start: ChildNode, end: ChildNode, value: unknown): void => {
  while (start.nextSibling !== end) start.nextSibling?.remove();
  if (value != null) start.after(fragment(value));
};

/** Adds children. What is no node is text, and a function is bound. */
export const append = (parent: ParentNode, ...values: unknown[]): void => {
  for (let value of values) {
    if (USES.languages) value = translate(value);
    if (Array.isArray(value) || (USES.iterables && typeof value === "object" && !(value instanceof Node) && (value as Iterable<unknown>)?.[Symbol.iterator])) {
      for (const item of value as unknown[]) append(parent, item);
    } else if (typeof value === "function") {
      if (USES.signals) {
        // These two stay, whatever comes and goes between them. A string needs no other.
        const start = new Text();
        const end = new Text();
        parent.append(start, end);
        watch(() => {
          const shown: unknown = value();
          const text = (start.data = typeof shown === "string" ? shown : "");
          draw(start, end, text ? null : shown);
        });
      } else append(parent, value());
    } else if (value != null && value !== !!value) parent.append(value as string);
  }
};

export const fragment = (...values: unknown[]): DocumentFragment => {
  const content = new DocumentFragment();
  append(content, ...values);
  return content;
};

export const before = (element: Element, ...values: unknown[]): void => element.before(fragment(...values));

const templates: Record<string, HTMLTemplateElement> = {};

/** Parses some of the site's own markup, once. */
export const parse = (html: string): DocumentFragment => {
  let template = templates[html];
  if (!template) {
    (template = templates[html] = document.createElement("template")).innerHTML = html;
    if (BASE !== "/") {
      for (const element of template.content.querySelectorAll("*")) {
        for (const item of element.attributes) item.value = withBase(element, item.name, item.value) as string;
      }
    }
  }
  return template.content;
};

export type Helper = (element: Target, ...args: unknown[]) => void;
/** An element's place in its template, in the order of the document, and what to call with it. */
type Operation = [index: number, helper: Helper, ...args: unknown[]];

/** Returns a copy of a template's element, with the operations done. */
export const clone = (html: string, ...operations: Operation[]): Element => {
  const root = document.importNode(parse(html).firstChild as Element, true);
  const elements = [root, ...root.querySelectorAll("*")];
  for (const [index, helper, ...args] of operations) helper(elements[index] as Target, ...args);
  return root;
};

/** The same for an element that only an svg around it can make. That has the index 0. */
export const cloneSVG = (html: string, ...operations: Operation[]): ChildNode => clone(`<svg>${html}`, ...operations).firstChild as ChildNode;

/** Returns a copy of markup that the build rendered. That has its styles in another attribute, since a policy may forbid `style`. */
export const cloneBuilt = (html: string): DocumentFragment => {
  const content = document.importNode(parse(html), true);
  for (const element of content.querySelectorAll<HTMLElement>("[data-z-style]")) {
    element.style.cssText = element.dataset.zStyle as string;
    delete element.dataset.zStyle;
  }
  return content;
};

/** Runs a component's body, which does not run again for the signals that it reads. */
export const component = (tag: (props: Props) => unknown, props: Props, self?: object): Node => {
  if (USES.languages) {
    for (const name in props) props[name] = translateProp(props[name]);
    Object.setPrototypeOf(props, Object.defineProperty({}, "Lang", { value: language, writable: true }));
  }
  const run = (): unknown => tag.call(self, props);
  const result = untrack(USES.grafts ? (): unknown => withMaker(tag, run) : run);
  return result instanceof Node ? result : fragment(result);
};
