// The values that JSX evaluates to. They are inert until render.ts reaches them,
// so markup that is made but never placed binds nothing and ships nothing.

import { page } from "../page";

export type Props = Record<string, unknown>;

/** Plain elements: markup and children in turn. The sites after `site` are the children's. */
export class Template {
  constructor(
    public site: number,
    public parts: unknown[],
  ) {}
}

/** A component, or an element that needs more than its text. */
export class Node {
  constructor(
    public site: number,
    public tag: unknown,
    public props: Props,
  ) {}
}

/** A tag whose children's steps wait in the list that is its `steps` prop. */
export const Gate = Symbol("Gate");

export function keyOf(markup: unknown): unknown {
  return markup instanceof Node ? markup.props.key : undefined;
}

/** The prototype of every component's props. */
export const baseProps: Props = Object.defineProperty({}, "Lang", { value: "", writable: true });

export function setLanguage(): void {
  baseProps.Lang = page.request.lang;
}
