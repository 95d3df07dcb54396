// Turns the tokens of a finished page into the ids and comments by which the script finds each
// binding, and into the library's calls that take charge of them; see built.ts there.
//
//   <b title={t}>n = {n}</b>             <b id="Z0" title="…">n = 0</b>       attribute(Z0, "title", t)
//                                                                             fill(Z0, "n = ", n)
//   {() => on.value && <p>{n}</p>}       <!--Z0--><p id="Z1">0</p><!--Z1-->   branch(0, fn, [on], () => { fill(Z1, n) })

import { type Call, type Context, type Scope, covering, element, isBindable, library, madeBy, page, replays, resultOf, text } from "kastro:core";
import type { Bindings, BoundAttribute, BoundText, Effect, ListProps, Region } from "./bindings";
import { setterOf } from "./setters";
import { type Outcome, type Signal, evaluate, isCurrent, isRepeatable, isSignal, newComputed, pinValues, startsCurrent, valueOf } from "./signals";
import { Markup, type Token, decode } from "./tokens";
import { current, itemsOf, textOf } from "./values";

/** A call whose operands are made anew for each of the linker's rounds, since those can add to them. */
interface Action {
  site: number;
  context: Context;
  values(): unknown[];
  /** An assignment could do its work; see link/assign.go. */
  isSimple?: boolean;
  /** A select's value follows its options. */
  isLast?: boolean;
  outcome?: Outcome;
}

/** A region as it lies in the page. */
interface Placed {
  region: Region;
  parent: Placed | undefined;
  actions: Action[];
  rows: Placed[];
  /** Of its first comment. The second's is the next. */
  mark: number | undefined;
}

const LONG_TEXT = 300;

const grafts = ({ key, render }: ListProps): boolean => !!key || render.length > 1;

export class Actions {
  markSites: number[] = [];
  #bindings: Bindings;
  #markup: Markup;
  #top: Action[] = [];
  #placed = new Map<unknown, Placed>();
  #pinned = new Set<Signal>();

  constructor(bindings: Bindings) {
    this.#bindings = bindings;
    const markup = (this.#markup = new Markup(typeof page.output === "string" ? page.output : ""));
    const { tokens } = markup;
    const marked = this.#listsWithRowMarks();
    let open: Placed | undefined;
    for (let i = 0; i < tokens.length; i++) {
      const token = tokens[i] as Token;
      const bound = bindings.all[token.id];
      const actions = open?.actions ?? this.#top;
      if (bound?.kind === "attribute") actions.push(this.#attribute(token, bound));
      else if (bound?.kind === "text") i += this.#texts(i, actions) - 1;
      else if (bound && token.kind === "open") open = this.#open(token, bound, open, bound.kind !== "row" || marked.has(open?.region));
      else if (open) {
        if (open.mark !== undefined) markup.insert(token.at, `<!--Z${open.mark + 1}-->`);
        open = open.parent;
      }
    }
    if (tokens.length > 0) page.output = markup.toString();
    this.#takeHandlers();
  }

  #listsWithRowMarks(): Set<unknown> {
    const [marked, open] = [new Set<unknown>(), [] as Token[]];
    for (const token of this.#markup.tokens) {
      if (token.kind === "open") open.push(token);
      const isInner = token.kind === "text" || token.kind === "open";
      const start = token.kind === "close" ? open.pop() : isInner ? open.at(token.kind === "open" ? -2 : -1) : undefined;
      if (!start || this.#bindings.all[start.id]?.kind !== "row") continue;
      // A row is not one element if something bound lies beside that.
      const isApart = isInner ? token.at === start.at || this.#markup.isOneElement(start.at, token.at) : !this.#markup.isOneElement(start.at, token.at);
      if (isApart) marked.add(this.#bindings.all[(open[token.kind === "close" ? open.length - 1 : open.indexOf(start) - 1] as Token).id]);
    }
    return marked;
  }

  #newMark(site: number): number {
    return this.markSites.push(site, site) - 2;
  }

  #attribute({ at }: Token, bound: BoundAttribute): Action {
    const tag = this.#markup.tagBefore(at);
    const target = tag && element("", this.#markup.idOf(tag));
    const [helper, ...operands] = setterOf(tag?.name ?? "", bound);
    // A field's value is set only when the signal changes, or that would undo what is being typed.
    const isSimple = isBindable(bound.bound) && startsCurrent(bound.outcome) && helper !== library("property") && helper !== library("choose");
    return { ...bound, isSimple, isLast: helper === library("choose"), values: () => [helper, target, ...operands] };
  }

  /** Binds a text, or all those in an element that has nothing else. It returns how many. */
  #texts(first: number, actions: Action[]): number {
    const markup = this.#markup;
    const { tokens } = markup;
    const { at } = tokens[first] as Token;
    let around = markup.textAround(at);
    let count = 1;
    while (around && (tokens[first + count]?.at ?? Infinity) <= around.end) count++;
    const isAlone = !!around && (tokens[first - 1]?.at ?? -1) < around.tag.end && tokens.slice(first, first + count).every(({ kind }) => kind === "text");
    const records = tokens.slice(first, first + count).map(({ id }) => this.#bindings.all[id] as BoundText);
    // The script has to repeat the fixed text, so a long one is better served by comments, where those can stand.
    const isLong = !!around && around.end - around.tag.end > LONG_TEXT && !/^(title|textarea|option)$/.test(around.tag.name);
    // Each has the providers of its own place.
    if (!isAlone || isLong || records.some(({ context }) => context.scope !== records[0]?.context.scope)) [around, count] = [undefined, 1];
    const texts = records.slice(0, count);
    const common = { ...(texts[0] as BoundText), isSimple: texts.every(({ outcome, list }) => !list && startsCurrent(outcome)) };
    if (!around) {
      const mark = this.#newMark(common.site);
      markup.insert(at, `<!--Z${mark}-->${shown(common)}<!--Z${mark + 1}-->`);
      actions.push({ ...common, values: () => [library("rebind"), mark, childOf(common)] });
      return 1;
    }
    const parts: (string | BoundText)[] = [];
    let from = around.tag.end;
    texts.forEach((bound, i) => {
      const token = tokens[first + i] as Token;
      const html = shown(bound);
      // A parser drops the first line break in these.
      markup.insert(token.at, (token.at === around.tag.end && html.startsWith("\n") && /^(pre|textarea)$/.test(around.tag.name) ? "\n" : "") + html);
      parts.push(decode(markup.html.slice(from, token.at)), bound);
      from = token.at;
    });
    parts.push(decode(markup.html.slice(from, around.end)));
    if (/^(pre|textarea)$/.test(around.tag.name)) parts[0] = (parts[0] as string).replace(/^\n/, "");
    const target = element("", markup.idOf(around.tag));
    actions.push({ ...common, values: () => [library("fill"), target, ...parts.filter(Boolean).map((part) => (typeof part === "string" ? part : childOf(part)))] });
    return count;
  }

  #open({ at }: Token, region: Region, parent: Placed | undefined, hasMarks: boolean): Placed {
    const placed: Placed = { region, parent, actions: [], rows: [], mark: hasMarks ? this.#newMark(region.site) : undefined };
    this.#placed.set(region, placed);
    if (hasMarks) this.#markup.insert(at, `<!--Z${placed.mark}-->`);
    if (region.kind === "row") {
      parent?.rows.push(placed);
      return placed;
    }
    const { outcome, list } = region;
    let { bound } = region;
    let sources = [...outcome.sources.keys()];
    if (startsCurrent(outcome)) {
      if (list && !isSignal(bound) && !isRepeatable(() => itemsOf(bound), outcome.value)) sources = [(bound = newComputed(bound, outcome))];
      pinValues(sources, this.#pinned);
    }
    const values = (): unknown[] => {
      if (!startsCurrent(outcome)) return [library("rebind"), placed.mark, childOf({ bound: region.bound, list })];
      if (!list) return [library("branch"), placed.mark, bound, sources, ...[this.#thunk(placed)].filter(Boolean)];
      const rowMarks = placed.rows[0]?.mark === undefined ? [] : [placed.rows.map(({ mark }) => mark)];
      const binds = placed.rows.map((row) => this.#thunk(row) ?? 0);
      return [library(grafts(list) ? "builtKeyedList" : "builtList"), placed.mark, bound, list.render, list.key, sources, binds, ...rowMarks];
    };
    (parent?.actions ?? this.#top).push({ ...region, values });
    return placed;
  }

  #around(scope: Scope | undefined): Placed | undefined {
    return scope && (this.#placed.get(scope.region) ?? this.#around(scope.parent));
  }

  /** A handler in a region is the library's, which can take it off again. */
  #takeHandlers(): void {
    page.bindings = page.bindings.filter(({ id, event, capture, handler, site, context }) => {
      const placed = this.#around(context.scope);
      placed?.actions.push({ site, context, values: () => [library("listen"), element("", id), event, handler, ...(capture ? [true] : [])] });
      return !placed;
    });
  }

  /** Returns the effects of a region, or of the rest of the page. Those that a statement for the browser starts are left to it. */
  #effects(placed: Placed | undefined): Action[] {
    const isOwn = ({ isStopped, step, unit, context }: Effect): boolean => this.#around(context.scope) === placed && !isStopped && !(step?.twice && page.later.includes(step)) && !covering(unit);
    const values = ({ fn, stopper }: Effect): unknown[] => (stopper ? [stopper, library("stoppable")] : [library("effect"), fn]);
    return this.#bindings.effects.filter(isOwn).map((effect) => ({ ...effect, values: () => values(effect) }));
  }

  noteStopper(effect: Effect, stopper: object): void {
    if (!effect.stopper) replays().grew = true;
    effect.stopper = stopper;
  }

  /** Returns an action's call, within the providers between it and its region. */
  #call({ site, context, values }: Action): Call {
    let call: Call = { site, values: values() };
    for (let { scope } = context; scope && !this.#placed.has(scope.region); scope = scope.parent) {
      const { provides } = scope;
      if (provides && page.shippedContexts?.has(provides.context)) call = { site, values: [library("provide"), provides.context, provides.value, thunk(site, [call])] };
    }
    return call;
  }

  #thunk(placed: Placed): object | undefined {
    const { site, list, state = [] } = placed.region;
    const kept = list && grafts(list) ? state.filter(({ made, tag }) => tag ?? Object(valueOf(made as Signal)) !== valueOf(made as Signal)) : [];
    const calls = [
      ...kept.map(({ maker, made, tag }) => ({ site, values: [library("remember"), maker, tag ?? valueOf(made as Signal), made] })),
      ...[...inOrder(placed.actions), ...this.#effects(placed)].map((action) => this.#call(action)),
    ];
    return calls.length > 0 ? thunk(site, calls) : undefined;
  }

  isLive(): boolean {
    return this.#top.length + this.#effects(undefined).length > 0;
  }

  steps(): { steps: { call: object; context: Context; waits: boolean }[]; mayAssign: boolean } {
    const effects = this.#effects(undefined);
    const all = [...inOrder(this.#top), ...effects];
    return {
      steps: all.map((action) => ({ call: thunk(action.site, [this.#call(action)]), context: action.context, waits: effects.includes(action) || !!action.outcome?.cause })),
      mayAssign: all.length > 0 && !page.shippedContexts && all.every(({ isSimple }) => isSimple),
    };
  }
}

const inOrder = (actions: Action[]): Action[] => [...actions.filter(({ isLast }) => !isLast), ...actions.filter(({ isLast }) => isLast)];

const thunk = (site: number, calls: Call[]): object => madeBy({ kind: "calls", site, calls });

/** Returns the markup of a text. A later component may have changed what it shows. */
function shown(bound: BoundText): string {
  const isStale = !bound.list && !isCurrent(bound.outcome);
  return text(isStale ? (textOf(evaluate(() => current(bound.bound), bound.bound).value) ?? bound.text) : bound.text);
}

/** Returns what the browser is to render in a child's place. */
function childOf({ bound, list }: { bound: unknown; list?: ListProps | undefined }): unknown {
  return list ? madeBy({ ...resultOf(grafts(list) ? "keyedList" : "list", bound, list.render, ...(list.key ? [list.key] : [])), inline: true }) : bound;
}
