// Takes charge of what the build rendered, without rendering it again. A bound child that has
// elements in it or beside it lies between two comments, such as <!--Z4--> and <!--Z5-->.

import type { Target } from "./attributes";
import { type Helper, type Props, cloneBuilt, component, draw, fragment } from "./children";
import { dynamic } from "./dynamic";
import { type Key, type Render, type Row, follow, nodesOf, start } from "./list";
import { type Signal, type State, holds, owner, watch } from "./signals";

let marks: Record<string, ChildNode> | undefined;

const mark = (number: number): ChildNode => {
  if (!marks) {
    marks = {};
    for (const walker = document.createTreeWalker(document, 128 /* comments */); walker.nextNode(); ) {
      marks[(walker.currentNode as Comment).data] = walker.currentNode as Comment;
    }
  }
  return marks[`Z${number}`] as ChildNode;
};

/** Binds the content of an element that has only text. That needs no comments. */
export const fill = (element: Element, ...values: unknown[]): void => element.replaceChildren(fragment(...values));

/** Binds a child that is text, or that only the browser can render. */
export const rebind = (number: number, value: unknown): void => draw(mark(number), mark(number + 1), value);

/** Binds a child that has elements. They stay until one of the signals that they were built from changes. */
export const branch = (number: number, fn: () => unknown, built: Signal[], bind?: () => void): void => {
  let isBuilt = true;
  watch(() => {
    const isCurrent = isBuilt && holds(built);
    isBuilt = false;
    if (isCurrent) bind?.();
    else draw(mark(number), mark(number + 1), fn());
  });
};

/** Binds a For. `binds` has an item for each row. Each row is one element, unless they have `rowMarks`. */
export const builtList = (number: number, each: unknown, render: Render, key: Key, built: Signal[], binds: ((() => void) | 0)[], rowMarks?: number[]): void => {
  const [first, last] = [mark(number), mark(number + 1)];
  follow(first, each, render, key, (items) => {
    const elements = nodesOf({ first_: first, last_: last }).filter((node) => node instanceof Element);
    if (!holds(built) || items.length !== binds.length || (!rowMarks && elements.length !== binds.length)) {
      draw(first, last, null);
      return [];
    }
    return binds.map((bind, index) => {
      const own = rowMarks?.[index] as number;
      const row = { first_: rowMarks ? mark(own) : elements[index], last_: rowMarks ? mark(own + 1) : elements[index], item_: items[index], index_: index } as Row;
      return bind ? start(row, bind) : row;
    });
  });
};

export const builtKeyedList = builtList;

/** Tells the row that is being bound of some state that the build made for it. */
export const remember = (...state: State): void => void owner.state_?.push(state);

/** JSX that the build made is a function in the browser, which renders it wherever it is a child. */
const asChild = (render: () => unknown): (() => unknown) =>
  Object.assign(render, {
    toString() {
      throw TypeError("JSX from the build can only be a child: write <>{value}</>");
    },
  });

export const replace = (element: Element, value: unknown): void => element.replaceWith(fragment(value));

/** Plain elements. Those with `data-z` name the operations that are for them. */
export const restore = (html: string, isSVG: boolean, ...operations: [Helper, ...unknown[]][]): (() => unknown) =>
  asChild(() => {
    const content = cloneBuilt(isSVG ? `<svg>${html}` : html);
    for (const element of content.querySelectorAll<Target>("[data-z]")) {
      const indexes = (element.dataset.z as string).split(" ");
      delete element.dataset.z;
      for (const [helper, ...args] of indexes.map((index) => operations[+index] as [Helper, ...unknown[]])) helper(element, ...args);
    }
    return isSVG ? [...(content.firstChild as Element).childNodes] : content;
  });

export const restoreComponent = (tag: (props: Props) => unknown, props: Props): (() => unknown) => asChild(() => component(tag, { ...props }));

/** Any other tag. */
export const restoreTag = (tag: unknown, props: Props): (() => unknown) => asChild(() => dynamic(tag, { ...props }));
