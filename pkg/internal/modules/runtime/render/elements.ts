// Turns the props of an element into its opening tag, and finds its handlers.

import { type Binding, Fault, page } from "../page";
import { runLater } from "../steps/steps";
import type { Props } from "../values/markup";
import { element, standIns } from "../values/standins";
import { browserSide } from "./dom";
import { attribute, attributeName, attributeValue, describe, written } from "./html";

/** An opening tag, without its id if that is still to be minted. */
export interface Opening {
  tag: string;
  id: string | undefined;
  attributes: string;
  site: number;
  bindings: Omit<Binding, "id">[];
  /** Runs once the id is known. */
  withId?: (id: string) => void;
  /** Markup from set:html or dangerouslySetInnerHTML. */
  raw?: unknown;
}

/** Splits onKeyDownCapture into the DOM's name for the event, and the phase. */
function eventOf(prop: string): { event: string; capture: boolean } {
  if (prop.startsWith("on:")) return { event: prop.slice(3), capture: false };
  const name = prop.slice(2).toLowerCase();
  const capture = prop.endsWith("Capture") && !/^(got|lost)pointercapture$/.test(name);
  const event = capture ? name.slice(0, -"capture".length) : name;
  return { event: event === "doubleclick" ? "dblclick" : event, capture };
}

function addHandlers(opening: Opening, prop: string, value: unknown, props: Props): void {
  if (Array.isArray(value)) {
    for (const item of value) addHandlers(opening, prop, item, props);
  } else if (typeof value === "function") {
    const { event, capture } = eventOf(prop);
    opening.bindings.push({ event, capture, handler: value, site: opening.site, context: page.context, shared: typeof props["on" + event] === "string" });
  } else if (value) {
    throw new Fault(`${prop} must be a function, but is ${describe(value)}`, `Pass the function itself, as in ${prop}={() => …}, and not what it returns.`);
  }
}

function controlDropdown(opening: Opening, dropdown: unknown, props: Props): void {
  const target = standIns.get(dropdown as object);
  if (target?.kind !== "element") {
    throw new Fault(`controlsDropdown must be an element, but is ${describe(dropdown)}`, "Pass one from kastro/dom, such as dom.ul(Css.Menu).");
  }
  if (!("aria-expanded" in props)) opening.attributes += attribute("aria-expanded", false);
  if (!("aria-controls" in props)) opening.attributes += attribute("aria-controls", target.id);
  const { context } = page;
  opening.withId = (id) => {
    page.context = context;
    runLater(browserSide().dropdown?.(element(opening.tag, id), dropdown));
  };
}

/** The props that have been seen to be no more than an attribute, if their value is a text. */
const ordinary = new Set<string>();

export function open(tag: string, fixedId: string | undefined, props: Props, site: number): Opening {
  const opening: Opening = { tag, id: fixedId, attributes: "", site, bindings: [] };
  page.element = site;
  const classes: unknown[] = [];
  const styles: (string | true | undefined)[] = [];
  const names = Object.keys(props);
  for (let i = 0; i < names.length; i++) {
    const prop = names[i] as string;
    const value = props[prop];
    if (prop === "children" || prop === "key" || value === undefined || value === null) continue;
    if (typeof value === "string" && ordinary.has(prop)) opening.attributes += attribute(prop, value);
    else if (prop === "id") {
      const id = attributeValue("id", value);
      if (fixedId !== undefined && id !== fixedId) {
        throw new Fault(`this element already has the id "${fixedId}"`, "Leave out the id attribute, or pass that id to the dom function.");
      }
      opening.id = typeof id === "string" && id !== "" ? id : undefined;
    } else if (prop === "class" || prop === "className") classes.push(value);
    else if (prop === "style") styles.unshift(attributeValue("style", value));
    else if (prop === "nodisplay") styles.push(value ? "display:none" : undefined);
    else if (prop === "noshow") styles.push(value ? "opacity:0" : undefined);
    else if (prop === "set:html") opening.raw = value;
    else if (prop === "dangerouslySetInnerHTML") opening.raw = Reflect.get(Object(value) as object, "__html");
    else if (prop === "controlsDropdown") controlDropdown(opening, value, props);
    else if (prop === "instance") throw new Fault(`<${tag}> is an element, and has no instance`, `To reach it from a handler, give it an id and use dom.${tag}(id).`);
    else if (prop[0] === "o" && prop[1] === "n" && (typeof value === "function" || /^on[A-Z:]/.test(prop))) addHandlers(opening, prop, value, props);
    else {
      const isValue = attributeName(prop) === "value";
      if (!isValue || (tag !== "textarea" && tag !== "select")) opening.attributes += attribute(prop, value);
      if (!isValue) ordinary.add(prop);
    }
  }
  if (classes.length > 0) opening.attributes += attribute("class", classes.length === 1 ? classes[0] : classes);
  if (styles.length > 0) opening.attributes += written("style", styles.filter((part) => typeof part === "string").join(";") || undefined);
  return opening;
}

/** Notes an id in the order of the document, and warns of the second element that has it. */
export function noteId({ id, site }: Opening): void {
  if (id === undefined) return;
  const first = page.ids.get(id);
  if (first === undefined) {
    page.ids.set(id, site);
    return;
  }
  page.warnings.push({
    message: first === site ? `this element is on the page more than once with the id "${id}"` : `the id "${id}" is already used at %s`,
    hint: "Scripts and links find only the first. Give each copy its own id, for example from a prop.",
    site,
    otherSite: first,
  });
}

/** Returns an id for an element that has a handler and no id: Z0, Z1, … */
export function mint(): string {
  for (;;) {
    const id = "Z" + (page.minted++).toString(36);
    if (!id.includes("ad") && !page.ids.has(id)) return id;
  }
}

/** Reports whether an opening tag is no more than its text and its id. */
export const isFixed = (opening: Opening): boolean => opening.bindings.length === 0 && !opening.withId;

/** Records an element's handlers, and returns its opening tag. */
export function finish(opening: Opening): string {
  const id = opening.id ?? (opening.bindings.length > 0 || opening.withId ? mint() : undefined);
  if (id !== undefined) {
    for (const binding of opening.bindings) page.bindings.push({ ...binding, id });
    opening.withId?.(id);
  }
  return "<" + opening.tag + written("id", id) + opening.attributes + ">";
}
