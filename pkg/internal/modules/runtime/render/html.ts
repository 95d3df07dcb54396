// The rules of HTML: escaping, attributes, and elements whose content is special.

import { Fault, isObject, page } from "../page";
import { binder, isBindable } from "../values/binder";
import { pictures } from "../values/kinds";
import { standIns } from "../values/standins";
import { isTranslated, translate } from "./i18n";

export const IN_TEXT = ["&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;"];
export const text = __engine.escaper(...IN_TEXT);
const quoted = __engine.escaper("&", "&amp;", "<", "&lt;", '"', "&quot;", "\r", "&#13;");

const words = (list: string): Set<string> => new Set(list.split(" "));
const VOID = words("area base br col embed hr img input link meta source track wbr");
/** Attributes for which "false" is a value. */
const WORDED = /^(aria-|data-|(draggable|spellcheck|contenteditable|focusable|value)$)/i;
/** Attributes that hold a list of words, with spaces between them. */
const LISTS =
  /^(class|rel|rev|role|for|headers|sandbox|part|ping|blocking|accesskey|accept-charset|autocomplete|controlslist|item(prop|ref|type)|aria-(controls|describedby|details|errormessage|flowto|keyshortcuts|labelledby|owns|relevant))$/i;
const RENAMED = new Map([
  ["className", "class"],
  ["htmlFor", "for"],
  ["defaultValue", "value"],
  ["defaultChecked", "checked"],
  ["httpEquiv", "http-equiv"],
  ["acceptCharset", "accept-charset"],
]);
/** SVG's attributes that React spells in camel case and SVG with hyphens. */
const HYPHENATED =
  /^(?!clipPathUnits|marker(Width|Height|Units)|textLength|maskUnits|maskContentUnits)(stroke|fill|clip|stop|font|text|marker|flood|color|dominant|alignment|baseline|letter|word|shape|image|paint|pointer|vector|lighting|writing|unicode|transform|mask)[A-Z]/;
const UNITLESS =
  /^(--|(-\w+-)?(animation-iteration-count|aspect-ratio|border-image-(outset|slice|width)|column-count|columns|flex(-grow|-shrink)?|font-weight|grid-(area|(row|column)(-start|-end)?)|line-(clamp|height)|(\w+-)?opacity|order|orphans|scale|stroke-(dasharray|dashoffset|miterlimit|width)|tab-size|widows|z-index|zoom)$)/;

const hyphenate = (name: string): string => name.replace(/[A-Z]/g, (letter) => "-" + letter.toLowerCase());
const names = new Map<string, string>();

/** Returns the HTML name of a JSX attribute. */
export function attributeName(prop: string): string {
  let name = names.get(prop);
  if (name === undefined) {
    if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(prop)) {
      throw new Fault(`${JSON.stringify(prop)} is not a valid attribute name`, "Remove that key from the object before spreading it.");
    }
    name = RENAMED.get(prop) ?? (HYPHENATED.test(prop) ? hyphenate(prop) : prop.replace(/^(xlink|xml|xmlns)([A-Z])/, (_, space: string, first: string) => `${space}:${first.toLowerCase()}`));
    names.set(prop, name);
  }
  return name;
}

export function describe(value: unknown): string {
  if (standIns.has(value as object)) return "an element or an instance";
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return value === undefined || value === null ? String(value) : `a ${typeof value}`;
  if (value instanceof Date) return "a Date";
  return value instanceof Promise ? "a promise" : `an object with the keys {${Object.keys(value).slice(0, 5).join(", ")}}`;
}

function style(rules: object): string {
  const declarations: string[] = [];
  for (const [key, value] of Object.entries(rules) as [string, unknown][]) {
    if (value === null || value === undefined || typeof value === "boolean" || value === "") continue;
    const name = key.startsWith("--") ? key : hyphenate(key).replace(/^ms-/, "-ms-");
    const unit = typeof value === "number" && value !== 0 && !UNITLESS.test(name) ? "px" : "";
    declarations.push(`${name}:${attributeValue(key, value) as string}${unit}`);
  }
  return declarations.join(";");
}

/** Reports whether a value names classes by its keys, as { open: true } does. A translated class has texts for values. */
function isClassObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== null && (prototype !== Object.prototype || Object.hasOwn(value, "toString"))) return false;
  return !isTranslated(value) || !Object.values(value).some((item) => typeof item === "string" || Array.isArray(item));
}

/** Returns an attribute's text, true for the bare name, or undefined for no attribute. */
export function attributeValue(name: string, value: unknown): string | true | undefined {
  switch (typeof value) {
    case "string":
      return value;
    case "number":
    case "bigint":
      return String(value);
    case "boolean":
      return WORDED.test(name) ? String(value) : value || undefined;
  }
  if (value === null || value === undefined) return undefined;
  if (pictures.has(value as object)) return String(value as string);
  const standIn = standIns.get(value as object);
  if (standIn?.kind === "element") return standIn.id;
  if (!standIn && typeof value === "object") {
    if (name === "class" && isClassObject(value)) return attributeValue(name, Object.entries(value).map(([word, on]) => on && word));
    if (isTranslated(value)) return attributeValue(name, translate(value));
    if (Array.isArray(value) && (name === "id" || LISTS.test(name))) {
      const items = value.filter((item) => item || (item === 0 && name !== "class")).map((item) => attributeValue(name, item));
      return items.filter((item) => typeof item === "string").join(name === "id" ? "." : " ") || undefined;
    }
    if (name === "style" && !Array.isArray(value)) return style(value) || undefined;
    if (value instanceof Date) return value.toISOString();
    if (Array.isArray(value) ? !value.some(isObject) : typeof value.toString === "function" && value.toString !== Object.prototype.toString) {
      return String(value as unknown as string);
    }
  }
  throw new Fault(
    `the attribute ${name} cannot be ${describe(value)}`,
    value instanceof Promise ? "Await it first; a component may be async." : "Give it a string, a number or a boolean. Handlers are named like onClick.",
  );
}

export function written(name: string, value: string | true | undefined): string {
  if (value === undefined) return "";
  if (value === true) return " " + name;
  return " " + name + '="' + quoted(value) + '"';
}

/** Returns an attribute as it stands in a tag, with the space before it. */
export function attribute(prop: string, value: unknown): string {
  if (prop === "ref") throw new Fault("there are no refs, since components do not run in a framework", "Make the element with dom.div() or the like, from kastro/dom, and use that as the tag.");
  const name = names.get(prop) ?? attributeName(prop);
  if (typeof value === "string") return " " + name + '="' + quoted(value) + '"';
  if (value === undefined) return "";
  const bound = page.binder || (typeof value === "function" && isBindable(value)) ? binder().attribute(prop, value) : undefined;
  return bound ?? written(name, attributeValue(name, value));
}

export function isVoid(tag: string): boolean {
  return VOID.has(tag);
}

export function close(tag: string, hasChildren: boolean): string {
  if (!VOID.has(tag)) return "</" + tag + ">";
  if (hasChildren) throw new Fault(`<${tag}> cannot have children`, "Put them beside it.");
  return "";
}

/** Returns the content of a script or a style, where entities mean nothing, such that it cannot end the element. */
export function rawText(tag: string, type: unknown, content: string): string {
  if (tag === "style") return content.replace(/<\/(style)/gi, "<\\/$1");
  if (typeof type === "string" && /json|importmap|speculationrules/i.test(type)) return content.replaceAll("<", "\\u003c");
  return content.replace(/<\/(script)/gi, "<\\/$1").replaceAll("<!--", "\\u003c!--");
}
