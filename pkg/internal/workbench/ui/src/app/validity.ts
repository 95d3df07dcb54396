// Tells a mistyped value from one that the browser just does not know: the old value must pass
// where the new one fails.

import { allBoards } from "./boards";
import { rulesOf } from "./matching";
import { declarationsAt } from "./values";

type Declaration = [property: string, value: string];

/** For a variable that no board uses. If its old value suits the first of a row, the new one must suit any. */
const KINDS = [
  ["color", "background-image"],
  ["margin", "width", "font-size", "line-height", "border-radius"],
  ["transition-duration"],
  ["rotate"],
  ["box-shadow"],
  ["transition-timing-function"],
];

/** The innermost var(): its name, and its fallback, which may hold one level of other functions. */
const VARIABLE = /var\(\s*(--[^\s,)]+)\s*(?:,((?:(?!var\()[^()]|\((?:(?!var\()[^()])*\))*))?\)/g;

function declarationsWithVariables(): Declaration[] {
  const texts = new Set<string>();
  for (const { frame } of allBoards()) {
    for (const { rule } of frame.contentDocument ? rulesOf(frame.contentDocument) : []) {
      const { cssText } = rule.style;
      if (cssText.includes("var(")) declarationsAt(cssText, 0).forEach((text) => text.includes("var(") && texts.add(text));
    }
  }
  return Array.from(texts, (text) => [text.slice(0, text.indexOf(":")).trim(), text.slice(text.indexOf(":") + 1).replace(/!important$/, "")]);
}

/** Puts in the variables' values. A value that still has one afterwards suits any property. */
function resolved(value: string, given: Map<string, string>, element: Element): string {
  const style = getComputedStyle(element);
  // Variables may name each other in a circle.
  for (let round = 0; round < 10; round++) {
    value = value.replace(VARIABLE, (whole, name: string, fallback?: string) => given.get(name) ?? (style.getPropertyValue(name) || fallback || whole));
  }
  return value;
}

/** Returns the properties that a variable reaches, with their values, and the variables in between. */
function usesOf(name: string): { uses: Declaration[]; between: Map<string, string> } {
  const all = declarationsWithVariables();
  const names = new Set([name]);
  const uses: Declaration[] = [];
  const between = new Map<string, string>();
  for (const each of names) {
    for (const [property, value] of all) {
      if (!Array.from(value.matchAll(/var\(\s*(--[^\s,)]+)/g)).some((match) => match[1] === each)) continue;
      if (!property.startsWith("--")) uses.push([property, value]);
      else if (names.add(property)) between.set(property, value);
    }
  }
  return { uses, between };
}

/** Says why a property cannot go from one value to another, if it cannot. */
export function objection(property: string, before: string, after: string, element: Element): string | undefined {
  const suits = (name: string, value: string, given = new Map<string, string>()): boolean => CSS.supports(name, resolved(value, given, element));
  if (!CSS.supports(property, before)) return undefined;
  if (!CSS.supports(property, after) || (suits(property, before) && !suits(property, after))) return `this is no value for ${property}`;
  if (!property.startsWith("--") || /^(initial|inherit|unset|revert(-layer)?)$/.test(after)) return undefined;

  const { uses, between } = usesOf(property);
  const holds = (own: string, [name, value]: Declaration): boolean => suits(name, value, new Map([...between, [property, own]]));
  // One that no text can fail says nothing, as where another variable is not set on this element.
  const telling = uses.filter((use) => holds(before, use) && !holds("@", use));
  const broken = telling.find((use) => !holds(after, use));
  if (broken) return `${property} is used for ${broken[0]}, and this is no value for that`;
  const kinds = telling.length > 0 || resolved(before, new Map(), element).includes("var(") ? [] : KINDS.filter(([first = ""]) => suits(first, before));
  return kinds.length > 0 && !kinds.flat().some((name) => suits(name, after)) ? `this is not the kind of value that ${property} had` : undefined;
}
