// JSX whose tag or whose attributes are not known until it runs. The rules are those of
// package jsx, which applies them to all other JSX before the script is written.

import { type Target, attribute, choose, className, listenAll, property, rawHTML, style, toggle, unlisten, worded, words } from "./attributes";
import { type Props, append, cloneBuilt, component } from "./children";
import { keep } from "./signals";

const SVG = /^(svg|circle|ellipse|g|line|path|polygon|polyline|rect|use|text|tspan)$/;
const RENAMED: Record<string, string> = { htmlFor: "for", defaultValue: "value", defaultChecked: "checked", httpEquiv: "http-equiv", acceptCharset: "accept-charset", xlinkHref: "href" };
const HYPHENATED = /^(?!clipPathU|marker[WHU]|textL|mask[UC])(stroke|fill|clip|stop|font|text|marker|flood|color|dominant|alignment|baseline|letter|word|shape|image|paint|pointer|vector|lighting|writing|unicode|transform|mask)[A-Z]/;

/** Gives an element its props. */
export const spread = (element: Target, props: Props): void => {
  const { children, key: _, class: classes, className: more, style: rules, nodisplay, noshow, ...rest } = props;
  const tag = element.localName;
  append(element, children);
  if (classes ?? more) className(element, [element.getAttribute("class"), classes, more]);
  if (rules ?? nodisplay ?? noshow) style(element, rules, nodisplay, noshow);
  // What a value may be depends on the type, the range and the options.
  for (const name of Object.keys(rest).sort((a, b) => +/value$/i.test(a) - +/value$/i.test(b))) {
    const value = rest[name];
    if (value == null) continue;
    if (/^on[A-Z:]/.test(name) || (name.startsWith("on") && typeof value === "function")) {
      const [, event = "", capture] = /^on(.*?)((?<!Pointer)Capture)?$/.exec(name) as string[];
      listenAll(element, name[2] === ":" ? name.slice(3) : event.toLowerCase().replace("doubleclick", "dblclick"), value, !!capture);
    } else if (name === "set:html" || name === "dangerouslySetInnerHTML") rawHTML(element, value);
    else if (tag === "select" && /^(defaultV|v)alue$/.test(name)) choose(element, value);
    else if (tag === "textarea" ? /^(defaultV|v)alue$/.test(name) : tag === "input" && name === "value") property(element, "value", value);
    else if (/^(checked|selected|indeterminate|muted)$/.test(name)) property(element, name, value);
    else if (/^(hidden|disabled|required|readonly|open|inert|multiple|controls|autoplay|loop|reversed|novalidate)$/i.test(name)) toggle(element, name, value);
    else if (/^(id|rel|role|for|htmlFor|headers|part|aria-(controls|describedby|details|errormessage|labelledby|owns))$/.test(name)) words(element, RENAMED[name] ?? name, value);
    else if (/^(aria-|data-|(draggable|spellcheck|contenteditable|focusable|value)$)/i.test(name)) worded(element, name, value);
    else attribute(element, RENAMED[name] ?? (HYPHENATED.test(name) ? name.replace(/[A-Z]/g, "-$&").toLowerCase() : name), value);
  }
};

const create = (tag: string): Target => (SVG.test(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag)) as Target;

let unnamed = 0;

/** What dom.span() and its like do in a component that the browser renders. */
export const element = (tag: string, id: unknown = `Z.${unnamed++}`): Target => {
  const made = USES.grafts ? keep(tag, create(tag)) : create(tag);
  words(made, "id", id);
  made.isNamed_ = true;
  return made;
};

/** Makes an element as it was before it was last a tag. Code may hold it, so it cannot be replaced. */
const reset = (target: Target): Target => {
  const field = target as HTMLInputElement;
  target.isNamed_ = true;
  unlisten(target);
  target.replaceChildren();
  if (!target.isConnected && "defaultValue" in target) [field.value, field.checked] = ["", false];
  for (const name of target.getAttributeNames()) if (name !== "id" && name !== "type") target.removeAttribute(name);
  return target;
};

/** Renders a tag that may be a component, the name of an element, or an element of kastro/dom. */
export const dynamic = (tag: unknown, props: Props): Node => {
  if (typeof tag === "function") return component(tag as () => unknown, props, Object.create((tag.prototype as object | undefined) ?? null) as object);
  if (typeof tag !== "string" && !(tag instanceof Element)) throw TypeError("Not a component", { cause: tag });
  const target = typeof tag === "string" ? create(tag) : reset(tag as Target);
  spread(target, props);
  return target;
};

/** kastro/components' Image, where it is handed on as a value, and so has no variants. */
export const Image = (props: Props): Node => dynamic("img", { loading: "lazy", decoding: "async", ...props });

/**
 * Returns a `dynamic` for one tag that may be an image. The build has rendered each image that
 * can come there with the props that are literals. An address as a string has the key "".
 */
export const withImages = (markup: Record<string, string>, literals: string[]) => (tag: unknown, props: Props): Node => {
  const source = (tag === Image ? props.src : tag) as { src?: string };
  const html = markup[source?.src ?? ""];
  if (!html || (tag !== Image && !source.src)) return dynamic(tag, props);
  const root = cloneBuilt(html).firstChild as Target;
  const target = (root.querySelector("img") ?? root) as Target;
  const rest: Props = {};
  for (const name in props) if (!literals.includes(name) && (name !== "src" || !source.src)) rest[name] = props[name];
  if (target.localName === "svg" && "alt" in rest) Object.assign(rest, { role: "img", "aria-label": rest.alt, "aria-hidden": () => null, alt: null });
  spread(target, rest);
  return root;
};
