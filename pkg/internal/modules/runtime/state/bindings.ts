// A page's bindings. Each leaves a token in the markup, and what the script has to do is
// worked out from the finished page, so JSX that is never placed binds nothing.

import { type Binder, type Context, Fault, Node, type Props, type Scope, Scoped, Step, type Unit, Template } from "kastro:core";
import { attribute, binder, classes, closures, describe, isBindable, journal, page, recipes, resultOf, summary } from "kastro:core";
import { Actions } from "./actions";
import { describeMarkup, renderImage } from "./markup";
import { isCondition } from "./setters";
import { type Outcome, type Signal, evaluate, startsCurrent, watchVariables } from "./signals";
import { attributeToken, closeToken, openToken, textToken, withoutTokens } from "./tokens";
import { current, hasBound, settled, textOf } from "./values";

interface Common {
  site: number;
  context: Context;
  /** The signal, the function, or the list or the object that has some. */
  bound: unknown;
  outcome: Outcome;
}

export interface BoundAttribute extends Common {
  kind: "attribute";
  prop: string;
  /** The operands of the library's `style`, if there are more than one. */
  parts?: unknown[];
}

/** A child that was built with no elements. */
export interface BoundText extends Common {
  kind: "text";
  text: string;
  list?: ListProps;
}

export interface ListProps {
  render: (item: unknown, index: number) => unknown;
  key: unknown;
}

/** A part of the page that can go as a whole. */
export interface Region extends Common {
  kind: "branch" | "list" | "row";
  list?: ListProps;
  /** Of a row: what each component made, for the library's `keep`. */
  state?: { maker: unknown; made: unknown; tag: string | undefined }[];
}

export type Bound = BoundAttribute | BoundText | Region;

export interface Effect {
  fn: unknown;
  site: number;
  context: Context;
  /** The function that stops it, if the script has that. */
  stopper?: object;
  isStopped?: boolean;
  step: Step | undefined;
  unit: Unit | undefined;
}

export const bindings = (): Bindings => binder() as Bindings;

export const isConstant = ({ sources, cause, isVolatile }: Outcome): boolean => sources.size === 0 && !cause && !isVolatile;

const isHandler = (prop: string): boolean => prop.startsWith("on");
const NOT_BOUND = ["children", "key", "ref", "instance", "controlsDropdown"];
const STYLES = ["style", "nodisplay", "noshow"];

export class Bindings implements Binder {
  all: Bound[] = [];
  effects: Effect[] = [];
  #unbound: { stack: string | undefined; watcher: Step | undefined }[] = [];
  #actions: Actions | undefined;

  add(bound: Bound): number {
    return this.all.push(bound) - 1;
  }

  /** Returns a region's content, between its tokens and in its scope. */
  enclose(region: Region, scope: Scope, children: unknown): Template {
    const id = this.add(region);
    scope.region = region;
    return new Template(region.site - 1, [openToken(id), new Node(region.site, Scoped, { scope, children }), closeToken(id)]);
  }

  child(bound: () => unknown, site: number, context: Context): unknown {
    const code = closures.get(bound);
    if (bound.length > 0 || classes.has(bound) || (code && /^[A-Z]/.test(bound.name))) {
      const hint = "To render a component, write it as a tag: <Name />. A function that is bound takes no arguments.";
      throw new Fault("a function cannot be a child, unless it is a binding", hint, site);
    }
    const scope: Scope = { parent: context.scope };
    const effects = this.effects.length;
    page.context = { ...context, scope };
    const outcome = evaluate(() => current(bound), bound);
    page.context = context;
    if (outcome.value instanceof Promise) {
      outcome.value.catch(() => undefined);
      throw new Fault("a binding cannot be async", "Put what it waits for into a signal, from a handler or an effect, and show that.", site);
    }
    if (isConstant(outcome)) return outcome.value;
    const common = { site, context, bound, outcome };
    const text = outcome.cause || this.effects.length === effects ? textOf(outcome.value) : undefined;
    if (text === undefined) return this.enclose({ kind: "branch", ...common }, scope, outcome.value);
    this.effects.length = effects;
    return new Template(site, [textToken(this.add({ kind: "text", text, ...common }))]);
  }

  /** Returns an attribute's value now, and its token unless that cannot change. */
  #bindAttribute(prop: string, bound: unknown, more?: Partial<BoundAttribute>): [value: unknown, token: string] {
    if (isBindable(bound) && bound.length > 0) {
      throw new Fault(`the attribute ${prop} cannot be a function that takes arguments`, "A binding takes none. Handlers are named like onClick.");
    }
    const outcome = evaluate(() => (isCondition(prop) ? !!current(bound) : settled(bound)), bound);
    if (isConstant(outcome)) return [outcome.value, ""];
    const site = closures.get(bound as object)?.site ?? page.context.site;
    return [outcome.value, attributeToken(this.add({ kind: "attribute", prop, site, context: page.context, bound, outcome, ...more }))];
  }

  attribute(prop: string, bound: unknown): string | undefined {
    if (!hasBound(bound)) return undefined;
    const [value, token] = this.#bindAttribute(prop, bound);
    return attribute(prop, value) + token;
  }

  element(given: Props): { props: Props; tokens: string } | undefined {
    const names = Object.keys(given).filter((prop) => !isHandler(prop) && !NOT_BOUND.includes(prop) && hasBound(given[prop]));
    if (names.length === 0) return undefined;
    const props = { ...given };
    let tokens = "";
    const bind = (prop: string, bound: unknown, more?: Partial<BoundAttribute>): unknown => {
      const [value, token] = this.#bindAttribute(prop, bound, more);
      tokens += token;
      return value;
    };
    // Several props make up the class, and several the style.
    if (props.class !== undefined && props.className !== undefined && (hasBound(props.class) || hasBound(props.className))) {
      props.class = bind("class", [props.class, props.className]);
      delete props.className;
    }
    if ((props.nodisplay ?? props.noshow) !== undefined && names.some((prop) => STYLES.includes(prop))) {
      const parts = STYLES.map((prop) => props[prop]);
      [props.style, props.nodisplay, props.noshow] = (bind("style", parts, { parts }) ?? []) as unknown[];
    }
    for (const prop of names) if (hasBound(props[prop])) props[prop] = bind(prop, props[prop]);
    return { props, tokens };
  }

  addEffect(fn: unknown): () => void {
    if (typeof fn !== "function") throw new Fault(`effect needs a function, but got ${describe(fn)}`, "Write effect(() => { … }).");
    const { context } = page;
    const effect: Effect = { fn, site: closures.get(fn)?.site ?? context.site, context, step: page.open.at(-1), unit: journal?.open };
    this.effects.push(effect);
    const stop = (): void => void (effect.isStopped = true);
    recipes.set(stop, () => {
      this.#actions?.noteStopper(effect, stop);
      return resultOf("stoppable", fn);
    });
    return stop;
  }

  /** Notes a signal or an element for the row that is being built, which keeps it when it renders again. */
  noteState(made: Signal | object, tag?: string): void {
    const { scope, component, site } = page.context;
    const row = scope?.region as Region | undefined;
    row?.state?.push({ maker: site === row.site ? undefined : component, made, tag });
  }

  noteUnbound(step: Step | undefined): void {
    // A statement may read a signal for its own ends. What counts is whether the markup shows the result.
    if (step && (step.site < 0 || !summary(step).declares)) return;
    this.#unbound.push({ stack: new Error().stack, watcher: step && watchVariables(step) });
  }

  finish(): boolean {
    for (const { stack, watcher } of this.#unbound) {
      if (watcher && !watcher.fed) continue;
      page.warnings.push({
        message: "a signal is read here outside any binding, so the page keeps its first value",
        hint: "Write {%n} or {() => %n.value …} to follow it, or %n.peek() if the first value is meant.",
        stack,
      });
    }
    // With no handler, statement or effect, nothing can ever change a signal.
    const isStill = page.bindings.length + page.later.length + page.volatile.length + this.effects.length === 0;
    if (isStill && this.all.every(({ outcome }) => startsCurrent(outcome))) {
      page.output = this.withoutTokens(page.output as string);
      return false;
    }
    this.#actions = new Actions(this);
    return this.#actions.isLive();
  }

  withoutTokens(html: string): string {
    return withoutTokens(html, this.all);
  }

  steps(): ReturnType<Binder["steps"]> {
    return this.#actions?.steps() ?? { steps: [], mayAssign: false };
  }

  describeMarkup(markup: Node | Template): ReturnType<Binder["describeMarkup"]> {
    return describeMarkup(markup, this);
  }

  siteOfMark(mark: number): number {
    return this.#actions?.markSites[mark] ?? -1;
  }

  renderImage = renderImage;
}
