// Asks a board's own stylesheets which rules match an element. The browser decides what
// applies; the id in each rule leads to its source.

import { lineage } from "./selection";

/** See style.Sheet.Trace. */
export const TRACE = "--kastro-rule";
const PROBE = "--kastro-probe";

export interface Found {
  rule: CSSStyleRule;
  /** Empty for a rule that Kastro did not bundle. */
  id: string;
  /** The rank of its layer, in which a later one is higher. */
  layer: number[];
  conditional: boolean;
  scoped: boolean;
}

export interface Match extends Found {
  /** Otherwise it is for another state, width or scheme, or for a pseudo-element. */
  applies: boolean;
  specificity: number;
  order: number;
}

/** Returns a document's style rules in their order. */
export function rulesOf(doc: Document): Found[] {
  const found: Found[] = [];
  const layers: string[] = [];
  const rank = (outer: string[], name: string): string[] => {
    const path = [...outer, ...(name || String(layers.length)).split(".")];
    path.forEach((_, i) => layers.includes(path.slice(0, i + 1).join(".")) || layers.push(path.slice(0, i + 1).join(".")));
    return path;
  };
  const walk = (holder: CSSStyleSheet | CSSGroupingRule | null, layer: string[], conditional: boolean, scoped: boolean): void => {
    for (const rule of readable(holder)) {
      // A board has classes of its own, so instanceof would not do.
      const kind = rule.constructor.name;
      if (kind === "CSSStyleRule") {
        const { style } = rule as CSSStyleRule;
        const ranks = [...layer.map((_, i) => layers.indexOf(layer.slice(0, i + 1).join("."))), Number.MAX_SAFE_INTEGER];
        found.push({ rule: rule as CSSStyleRule, id: style.getPropertyValue(TRACE).trim(), layer: ranks, conditional, scoped });
      } else if (kind === "CSSLayerStatementRule") (rule as CSSLayerStatementRule).nameList.forEach((name) => rank(layer, name));
      else if (kind === "CSSLayerBlockRule") walk(rule as CSSLayerBlockRule, rank(layer, (rule as CSSLayerBlockRule).name), conditional, scoped);
      else if (kind === "CSSImportRule") walk((rule as CSSImportRule).styleSheet, layer, true, scoped);
      else if ("cssRules" in rule) walk(rule as CSSGroupingRule, layer, true, scoped || kind === "CSSScopeRule");
    }
  };
  for (const sheet of doc.styleSheets) if (!sheet.disabled) walk(sheet, [], sheet.media.length > 0, false);
  return found;
}

function readable(holder: CSSStyleSheet | CSSGroupingRule | null): CSSRule[] {
  try {
    return Array.from(holder?.cssRules ?? []);
  } catch {
    return []; // The sheet is from another origin.
  }
}

/** Reports whether a rule reaches an element. No API evaluates @container or @scope, so this tries it. */
function reaches({ rule }: Found, element: Element): boolean {
  try {
    element.ownerDocument.defaultView?.CSS.registerProperty({ name: PROBE, inherits: false });
  } catch {
    // It is registered already.
  }
  rule.style.setProperty(PROBE, "1");
  const reached = getComputedStyle(element).getPropertyValue(PROBE) !== "";
  rule.style.removeProperty(PROBE);
  return reached;
}

function matches(element: Element, selector: string): boolean {
  try {
    return element.matches(selector);
  } catch {
    return false; // What was left without its states is no selector.
  }
}

/** Splits a list of selectors, in which strings and escapes have been blanked. */
function split(list: string, blanked = blank(list)): string[] {
  const selectors: string[] = [];
  let depth = 0;
  let start = 0;
  for (let i = 0; i <= list.length; i++) {
    if (blanked[i] === "(") depth++;
    else if (blanked[i] === ")") depth--;
    else if (i === list.length || (blanked[i] === "," && depth === 0)) {
      selectors.push(list.slice(start, i));
      start = i + 1;
    }
  }
  return selectors;
}

const blank = (selector: string): string => selector.replace(/\\.|"(?:\\.|[^"\\])*"/g, (text) => "_".repeat(text.length));

const ID = 1e6;
const CLASS = 1e3;

function specificity(selector: string): number {
  let rest = blank(selector);
  let sum = 0;
  // Innermost first, each :is() and its like becomes its own weight in braces.
  const innermost = /(::?)([\w-]+)\(([^()]*)\)/;
  for (let match = innermost.exec(rest); match; match = innermost.exec(rest)) {
    const [whole, colons, name = "", inside = ""] = match;
    const isList = /^(is|not|has|where)$/.test(name);
    const list = isList ? inside : (inside.split(" of ")[1] ?? "");
    const weight = name === "where" ? 0 : Math.max(...list.split(",").map(specificity)) + (isList ? 0 : colons === ":" ? CLASS : 1);
    rest = rest.replace(whole, `{${weight}}`);
  }
  for (const [token] of rest.matchAll(/\{\d+\}|\[[^\]]*\]|(?:[#.]|::?)?[\w\u0080-\uffff-]+/g)) {
    if (token[0] === "{") sum += Number(token.slice(1, -1));
    else sum += token[0] === "#" ? ID : /^(\.|\[|:(?!:))/.test(token) ? CLASS : 1;
  }
  return sum;
}

const STATE = /(?<![\\:])(::[\w-]+(\([^()]*\))?|:(hover|active|focus(-visible|-within)?|visited|checked|disabled|(user-)?invalid)(?![\w-]))/g;

function match(found: Found, order: number, element: Element, withStates: boolean): Match[] {
  const { selectorText } = found.rule;
  const applies = found.scoped ? reaches(found, element) : matches(element, selectorText) && (!found.conditional || reaches(found, element));
  if (applies) {
    const weights = split(selectorText).map((selector) => (found.scoped || matches(element, selector) ? specificity(selector) : 0));
    return [{ ...found, applies, order, specificity: Math.max(...weights) }];
  }
  // A bare :focus-visible is for every element, and says nothing of this one.
  const could = withStates && split(selectorText).some((selector) => matches(element, selector.replace(STATE, "")));
  return could ? [{ ...found, applies, order, specificity: 0 }] : [];
}

/** Returns the matches of an element, and then those of each of its ancestors. */
export function matchesOf(element: Element): Match[][] {
  const rules = rulesOf(element.ownerDocument);
  return lineage(element).map((each) => rules.flatMap((found, order) => match(found, order, each, each === element)));
}
