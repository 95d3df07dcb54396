// The seam behind which kastro/state lies. A page that binds nothing never loads that.

import { type Context, page } from "../page";
import { pictures } from "./kinds";
import type { Node, Props, Template } from "./markup";
import type { Recipe } from "./recipes";
import { standIns } from "./standins";
import type { Step } from "./step";

/** A part of the tree of components. */
export interface Scope {
  parent: Scope | undefined;
  provides?: { context: object; value: unknown };
  /** The binder's own record of a branch, a list or a row. */
  region?: object;
  /** What is around it is for the browser to say. */
  isUnknown?: boolean;
}

/** A tag whose children are in the Scope that is its `scope` prop. */
export const Scoped = Symbol("Scoped");

export interface Binder {
  /** Returns the markup for a signal or a function that is a child. */
  child(bound: () => unknown, site: number, context: Context): unknown;
  /** Returns an attribute as it stands in a tag, if anything in it is bound. */
  attribute(prop: string, value: unknown): string | undefined;
  /** Returns an element's props as they are now, and what its tag must have besides, if any is bound. */
  element(props: Props): { props: Props; tokens: string } | undefined;
  noteState(made: object, tag?: string): void;
  /** A signal has been read outside any binding. */
  noteUnbound(step: Step | undefined): void;
  /** Finishes the page's markup, and reports whether that needs a script. */
  finish(): boolean;
  /** Finishes markup that no script will see. */
  withoutTokens(html: string): string;
  /** What the script calls once its statements have run. An effect waits with its pane or its module, as does a binding that needs their statements. */
  steps(): { steps: { call: object; context: Context; waits: boolean }[]; mayAssign: boolean };
  describeMarkup(markup: Node | Template): Recipe | undefined;
  renderImage(picture: object | undefined, literals: Props, computed: string[]): object;
  /** Returns the site of the binding that a comment such as <!--Z4--> is for. */
  siteOfMark(mark: number): number;
}

/** The runtime sets the first, and kastro/state the second when it loads. */
export const seams: { loadState?: () => void; newBinder?: () => Binder } = {};

export function binder(): Binder {
  if (!seams.newBinder) seams.loadState?.();
  return (page.binder ??= (seams.newBinder as () => Binder)());
}

export const isBindable = (value: unknown): value is () => unknown => typeof value === "function" && !pictures.has(value) && !standIns.has(value);
