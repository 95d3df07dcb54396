// Astro's rules for attributes, which differ from those of JSX.

import { Fault, Node, Template, isObject, isTranslated, pictures, translate, written } from "kastro:core";

/** Those that are there or not, whatever their value. */
const FLAGS = new Set(
  (
    "allowfullscreen async autofocus autoplay checked controls default defer disabled disablepictureinpicture disableremoteplayback " +
    "formnovalidate inert itemscope loop muted nomodule novalidate open playsinline readonly required reversed scoped seamless selected"
  ).split(" "),
);

type Kind = "plain" | "flag" | "either" | "list" | "style" | "className";

const kinds = new Map<string, Kind>([
  ["class:list", "list"],
  ["className", "className"],
  ["style", "style"],
  ["download", "either"],
  ["hidden", "either"],
  ["popover", "either"],
]);

function kindOf(name: string): Kind {
  if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(name)) {
    throw new Fault(`${JSON.stringify(name)} is not a valid attribute name`, "Remove that key from the object before spreading it.");
  }
  if (name === "set:html" || name === "set:text") throw new Fault(`${name} cannot come from a spread`, `Write it in the tag: ${name}={value}.`);
  const kind = FLAGS.has(name.toLowerCase()) ? "flag" : "plain";
  kinds.set(name, kind);
  return kind;
}

function textOf(name: string, value: unknown): string {
  if (typeof value === "function" && !pictures.has(value)) {
    throw new Fault(`the attribute ${name} cannot be a function`, "Add the listener from a <script>, or move the element to a JSX component, which can have handlers.");
  }
  if (value instanceof Template || value instanceof Node || value instanceof Promise) {
    throw new Fault(`the attribute ${name} cannot be ${value instanceof Promise ? "a promise" : "markup"}`, "Give it a string, and await a promise first.");
  }
  return String(isTranslated(value) ? translate(value) : value);
}

/** Returns an attribute as it stands in a tag, with the space before it. A custom element gets booleans as words. */
export function attribute(name: string, value: unknown, custom = false): string {
  if (value === null || value === undefined) return "";
  const kind = kinds.get(name) ?? kindOf(name);
  if (kind === "plain") return written(name, typeof value === "string" ? value : textOf(name, value));
  if (kind === "list") return written("class", classes(value));
  if (kind === "style" && typeof value === "object") return written(name, declarations(value));
  if ((kind === "flag" || (kind === "either" && typeof value === "boolean")) && (!custom || name === "popover")) return value ? " " + name : "";
  return written(kind === "className" ? "class" : name, textOf(name, value));
}

export function spread(values: Record<string, unknown> | null | undefined, custom = false): string {
  let all = "";
  for (const name of Object.keys(values ?? {})) all += attribute(name, values?.[name], custom);
  return all;
}

/** Joins strings, the items of arrays, and the keys of objects whose values are truthy. */
export function classes(...values: unknown[]): string | undefined {
  const names: string[] = [];
  const add = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(add);
    else if (typeof value === "string" || typeof value === "number") names.push(value ? String(value) : "");
    else if (isObject(value)) names.push(...Object.keys(value).filter((name) => Reflect.get(value, name)));
  };
  add(values);
  return names.filter(Boolean).join(" ") || undefined;
}

function declarations(rules: object): string {
  return Object.entries(rules)
    .filter(([, value]) => typeof value === "number" || (typeof value === "string" && value.trim()))
    .map(([name, value]) => `${name.startsWith("-") ? name : name.replace(/[A-Z]/g, (letter) => "-" + letter.toLowerCase())}:${value as string}`)
    .join(";");
}

/** Joins an element's own style with its transition:name and its component's define:vars. */
export function styles(own: unknown, transition: unknown, defined = ""): string | undefined {
  const name = textOf("transition:name", transition ?? "").replace(/^[\d-]|[^\w\u0080-\uffff-]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `);
  const rest = (name && `view-transition-name:${name};`) + defined;
  if (own === undefined || own === null) return rest || undefined;
  return typeof own === "object" ? `${declarations(own)};${rest}` : `${textOf("style", own)}; ${rest}`;
}

/** Returns the custom properties for the define:vars of some styles. */
export function variables(...sets: object[]): string {
  return sets
    .flatMap((set) => Object.entries(set))
    .map(([name, value]) => (value || value === 0 ? `--${name}: ${textOf("style", value)};` : ""))
    .join("");
}

/** Returns the declarations for the define:vars of a script. */
export function constants(values: object): string {
  const camel = (name: string): string => name.trim().replace(/[^\w$]+(\w?)/g, (_, next: string) => next.toUpperCase());
  return Object.entries(values)
    .map(([name, value]) => `const ${camel(name)} = ${JSON.stringify(value)?.replaceAll("<", "\\u003c")};\n`)
    .join("");
}
