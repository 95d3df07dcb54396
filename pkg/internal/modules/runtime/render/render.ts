// Walks a page's markup in the order of the document, calling its components.
// One that is async gets a gap in the output, and the walk goes on past it.

import { share } from "../assets/sheets";
import { type Context, Fault, ask, page } from "../page";
import { mayReuse, renderOnce } from "../reuse/markup";
import { type Scope, Scoped, binder, isBindable } from "../values/binder";
import { classes, closures, summary } from "../values/closures";
import { sheets } from "../values/kinds";
import { Gate, Node, type Props, Template } from "../values/markup";
import { type StandIn, standIns } from "../values/standins";
import { bundledScript } from "./addresses";
import { open } from "./elements";
import { TooDeep, record } from "./faults";
import { IN_TEXT, close, describe, isVoid, rawText, text } from "./html";
import { isTranslated, isTranslatedProp, translate } from "./i18n";
import { Options, Out } from "./out";
import { chosenValues } from "./select";

const MAX_DEPTH = 500;

const flatten = __engine.flattener(Template.prototype, ...IN_TEXT);

/** A class's constructor that returns markup returns this instead, so that the instance is not lost. */
export class Constructed {
  constructor(
    public instance: object,
    public markup: unknown,
  ) {}
}

class Walk {
  pending: Promise<unknown>[] = [];
  /** Set when going on could take for ever. */
  stopped = false;

  /** Renders a child. Text, lists and templates are the engine's to join. */
  child(value: unknown, out: Out, site: number, context: Context): void {
    if (typeof value === "string") out.text += text(value);
    else if (value !== undefined && value !== null) {
      const rest = flatten(value, site, (before, item, at) => {
        out.text += before;
        this.item(item, out, at, context);
        return !this.stopped;
      });
      out.text += rest;
    }
  }

  /** Renders any other child, and carries on after a fault so that one run finds them all. */
  item(value: unknown, out: Out, site: number, context: Context): void {
    if (this.stopped) return;
    const isNode = value instanceof Node;
    try {
      if (!isNode) this.other(value, out, site, context);
      else if (typeof value.tag === "function" && mayReuse(value.site)) this.reused(value, out, context);
      else this.node(value, out, context);
    } catch (error) {
      this.stopped ||= record(error, isNode ? value.site : site);
    }
  }

  other(value: unknown, out: Out, site: number, context: Context): void {
    if (typeof value === "number" || typeof value === "bigint") return void (out.text += value);
    if (value === undefined) return; // the engine has handed over a long text
    if (typeof value === "function" && isBindable(value)) return this.child(binder().child(value, site, context), out, site, context);
    if (typeof value !== "object" || standIns.has(value as object)) {
      throw new Fault(`${describe(value)} cannot be a child`, "To render a component or an element, write it as a tag: <Name />.", site);
    }
    if (value instanceof Template) {
      // It lies deep within others.
      value.parts.forEach((part, i) => (i % 2 === 0 ? (out.text += part as string) : this.child(part, out, value.site + (i + 1) / 2, context)));
    } else if (Symbol.iterator in (value as object)) {
      for (const item of value as Iterable<unknown>) this.child(item, out, site, context);
    } else if (typeof (value as Partial<Promise<unknown>>).then === "function") {
      const gap = new Out();
      out.add(gap);
      page.unfinished.add(context);
      const fill = (result: unknown): void => {
        page.unfinished.delete(context);
        this.child(result, gap, site, context);
      };
      const fail = (error: unknown): void => {
        page.unfinished.delete(context);
        page.context = context;
        this.stopped ||= record(error, site);
      };
      this.pending.push(Promise.resolve(value).then(fill, fail));
    } else if (isTranslated(value)) this.child(translate(value, site), out, site, context);
    else if (value instanceof URL) out.text += text(value.href);
    else throw new Fault(`${describe(value)} cannot be a child`, "Render one of its properties, or turn it into a string.", site);
  }

  reused(node: Node, out: Out, outer: Context): void {
    renderOnce(node, out, outer, (into) => this.node(node, into, outer));
  }

  node({ site, tag, props }: Node, out: Out, outer: Context): void {
    if (outer.depth >= MAX_DEPTH) throw new TooDeep("nested too deeply");
    const context: Context = { depth: outer.depth + 1, site: outer.site, component: outer.component, gate: outer.gate, scope: outer.scope };
    page.context = context;
    if (typeof tag === "function") {
      context.site = site;
      // What a For or a Provider holds belongs to the component around it.
      if (!page.binder || closures.has(tag) || classes.has(tag)) context.component = tag;
      page.calling = context;
      const markup = call(tag as Component, props);
      page.calling = undefined;
      this.child(markup, out, site, context);
      return;
    }
    if (typeof tag === "string") return this.element(tag, undefined, props, out, site, context);
    const standIn = standIns.get(tag as object);
    const sheet = sheets.get(tag as object);
    if (standIn?.kind === "element" && standIn.tag) this.element(standIn.tag, standIn.id, props, out, site, context);
    else if (tag === Gate) this.child(props.children, out, site, { ...context, gate: props.steps as unknown[] });
    else if (tag === Scoped) this.child(props.children, out, site, { ...context, scope: props.scope as Scope });
    else if (sheet) {
      if (props.shared) share(sheet);
    } else if (standIn?.kind === "element") {
      throw new Fault("an element from dom.byId cannot be a tag, since its kind is not known", "Use dom.div(id), dom.button(id) or the like.", site);
    } else {
      throw new Fault(`this tag is ${describe(tag)}, and not a component`, "Check the import: a default export is imported without braces, a named one with them.", site);
    }
  }

  element(tag: string, id: string | undefined, props: Props, out: Out, site: number, context: Context): void {
    if (!validTags.has(tag)) checkTag(tag, site);
    const bound = page.binder?.element(props);
    if (bound) props = bound.props;
    const bundled = tag === "script" ? bundledScript(props) : undefined;
    if (bundled) out.text += bundled.mark;
    const opening = open(tag, id, bundled?.props ?? props, site);
    if (bound) opening.attributes += bound.tokens;
    const { raw } = opening;
    const children = props.children ?? (tag === "textarea" ? (props.value ?? props.defaultValue) : undefined);
    if (raw !== undefined && children !== undefined) throw new Fault("an element cannot have both raw HTML and children", "Remove one of them.", site);
    out.add(opening);
    const chosen = tag === "select" ? (props.value ?? props.defaultValue) : undefined;
    if (chosen !== undefined && chosen !== null) {
      const options = new Options(chosenValues(chosen));
      out.add(options);
      out = options;
    }
    if (tag === "script" || tag === "style") out.text += rawText(tag, props.type, plainText(raw ?? children, site));
    else if (raw !== undefined) out.text += plainText(raw, site);
    else if (!isVoid(tag)) {
      // A parser drops the first line break in these.
      const first: unknown = Array.isArray(children) ? children[0] : children;
      if ((tag === "pre" || tag === "textarea") && typeof first === "string" && first.startsWith("\n")) out.text += "\n";
      this.child(children, out, site, context);
    }
    out.text += close(tag, (raw ?? children) !== undefined);
  }
}

const validTags = new Set<string>();

function checkTag(tag: string, site: number): void {
  if (!/^[a-z][^\s"'<>/=\0]*$/i.test(tag)) throw new Fault(`${JSON.stringify(tag)} is not a valid tag name`, 'Use a name such as "h2".', site);
  validTags.add(tag);
}

function plainText(value: unknown, site: number): string {
  if (Array.isArray(value)) return value.map((item) => plainText(item, site)).join("");
  if (value === null || value === undefined || typeof value === "boolean") return "";
  if (typeof value === "string" || typeof value === "number") return String(value);
  if (isTranslated(value)) return plainText(translate(value, site), site);
  throw new Fault(`text is needed here, but this is ${describe(value)}`, "Await a promise, and turn data into text with JSON.stringify.", site);
}

interface Component {
  (this: unknown, props: Props): unknown;
  new (props: Props): { props?: Props; render?: (props: Props) => unknown };
  prototype?: object;
}

function tie<T extends object>(slot: StandIn | undefined, instance: T): T {
  if (slot?.kind === "instance") slot.value = instance;
  return instance;
}

/** Runs a component's body, and ties its instance to the stand-in that the parent holds. */
function call(component: Component, given: Props): unknown {
  let props = given;
  const slot = standIns.get(props.instance as object);
  if (slot || page.request.languages.length > 1) {
    props = Object.assign(Object.create(Object.getPrototypeOf(given) as object) as Props, given);
    if (slot) delete props.instance;
    for (const key of Object.keys(props)) {
      const value = props[key];
      if (isTranslatedProp(value)) props[key] = translate(value, page.context.site);
    }
  }
  if (classes.has(component)) {
    const made = new component(props);
    if (made instanceof Constructed) return (tie(slot, made.instance), made.markup);
    if (typeof made.render !== "function") throw new Fault("this class has no markup", "Give it a render() method that returns JSX.");
    // Not enumerable, so that shipping the instance does not ship its children.
    if (!("props" in made)) Object.defineProperty(made, "props", { value: props, writable: true, configurable: true });
    return tie(slot, made).render?.(props);
  }
  const code = slot && closures.get(component);
  if (code && summary(code).arrow) {
    throw new Fault("an arrow function has no `this`, so it cannot have an instance", "Write the component with `function`, or as a class.");
  }
  return component.call(tie(slot, Object.create(component.prototype ?? Object.prototype) as object), props);
}

/** Renders some markup for code to read, with the Markdown in it. */
export async function renderText(root: Node | Template): Promise<string> {
  const html = await render(root);
  return html.includes("<!--kastro:body:") ? ask("splice", html) : html;
}

/** Renders some markup. The ids of what goes into a file of its own are not the page's. */
export async function render(root: Node | Template, inPage = true): Promise<string> {
  const walk = new Walk();
  const out = new Out();
  const { context } = page;
  walk.child(root, out, root.site, context);
  // The list grows as the gaps are filled.
  for (let i = 0; i < walk.pending.length && !page.again; i++) await walk.pending[i];
  if (inPage) out.noteIds();
  const html = out.html();
  page.context = context;
  return page.binder && !(inPage && page.isPage) ? page.binder.withoutTokens(html) : html;
}

/** Renders some markup for the script to hold, unless it has to be waited for. */
export function renderAtOnce(root: Node | Template): string | undefined {
  const [walk, out] = [new Walk(), new Out()];
  const { context } = page;
  walk.child(root, out, root.site, context);
  page.context = context;
  if (walk.pending.length > 0) return undefined;
  const html = out.html();
  return html.includes("<!--kastro:body:") ? ask("splice", html) : html;
}
