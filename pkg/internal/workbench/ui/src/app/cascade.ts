// Sorts an element's rules as the cascade does, and picks out what it inherits.

import type { Declaration, Rule } from "./api";
import { type Match, TRACE } from "./matching";
import { lineage } from "./selection";

export interface Row extends Declaration {
  /** In its rule. */
  index: number;
  overridden: boolean;
}

export interface Card {
  /** The rule's id, if it has a source. */
  id: string;
  key: string;
  within: string[];
  file: string;
  line: number;
  rows: Row[];
}

export type Section = "own" | "variables" | "inherited" | "states";

const INHERITED =
  /^(color|color-scheme|font.*|line-height|(letter|word)-spacing|text-(align|indent|transform|shadow|wrap.*)|white-space.*|list-style.*|cursor|direction|visibility|accent-color|fill|stroke.*)$/;

/** Describes declarations that have no source of the site's, as the browser has read them. */
function foreign(style: CSSStyleDeclaration, selector: string, file: string, locked: string): Rule {
  const declarations = style.cssText.replace(/;$/, "").split(/; (?=[\w-]+: )/).filter((text) => text && !text.startsWith(TRACE)).map((text) => {
    const colon = text.indexOf(":");
    const value = text.slice(colon + 1).trim();
    return { property: text.slice(0, colon), value: value.replace(/ ?!important$/, ""), important: value.endsWith("!important"), locked };
  });
  return { within: [selector], file, line: 0, declarations };
}

function cardOf(id: string, key: string, { declarations, ...rule }: Rule): Card {
  return { ...rule, id, key, rows: declarations.map((declaration, index) => ({ ...declaration, index, overridden: false })) };
}

function longhands(property: string): string[] {
  const { style } = document.createElement("i");
  style.setProperty(property, "initial");
  return Array.from(style);
}

/** Puts the stronger first. Among important declarations, the earlier layer is that. */
function stronger(a: Match, b: Match, important: boolean): number {
  const layer = b.layer.map((rank, i) => rank - (a.layer[i] ?? 0)).find(Boolean) ?? 0;
  return (important ? -layer : layer) || b.specificity - a.specificity || b.order - a.order;
}

/** Returns a card for each source of some matches, strongest first. One rule may have become several. */
function cardsOf(matches: Match[], rules: Record<string, Rule>, known: Map<string, Card>, important: boolean): Card[] {
  const cards = matches.toSorted((a, b) => stronger(a, b, important)).flatMap(({ id, rule, order }) => {
    const key = id || String(order);
    const file = rule.parentStyleSheet?.href ?? "<style>";
    // A rule with an id and no source still applies, on a board that an error keeps from following its files.
    const locked = id ? "an error keeps this artboard behind its sources" : "this stylesheet is not one that the site imports";
    if (!known.has(key)) known.set(key, cardOf(id, key, rules[id] ?? foreign(rule.style, rule.selectorText, id ? "" : file, locked)));
    return known.get(key) ?? [];
  });
  return Array.from(new Set(cards));
}

/** Returns the cards that apply to one element, and marks what loses, there or to the longhands that are taken. */
function resolve(element: Element, matches: Match[], rules: Record<string, Rule>, taken: Set<string>): Card[] {
  const { style } = element as HTMLElement;
  const inline = style?.length ? [cardOf("", "inline", foreign(style, "style attribute", "", "the value is part of the markup"))] : [];
  const known = new Map<string, Card>();
  const applying = matches.filter((match) => match.applies);
  let cards: Card[] = [];
  for (const important of [true, false]) {
    cards = [...inline, ...cardsOf(applying, rules, known, important)];
    for (const row of cards.flatMap((card) => card.rows.toReversed())) {
      const sets = longhands(row.property);
      if (row.important !== important || !CSS.supports(row.property, row.value.replaceAll("${…}", "var(--x)"))) continue;
      row.overridden = sets.every((name) => taken.has(name));
      for (const name of sets) taken.add(name);
    }
  }
  return cards;
}

function only(cards: Card[], wanted: (row: Row) => boolean): Card[] {
  const seen = new Set<string>();
  return cards.flatMap((card) => {
    const rows = card.rows.filter((row) => !row.overridden && wanted(row));
    return rows.length > 0 && !seen.has(card.key) && seen.add(card.key) ? [{ ...card, rows }] : [];
  });
}

export function cascade(element: Element, matches: Match[][], rules: Record<string, Rule>): Record<Section, Card[]> {
  const taken = new Set<string>();
  const [own = [], ...outer] = lineage(element).map((each, i) => resolve(each, matches[i] ?? [], rules, taken));
  const others = (matches[0] ?? []).filter((match) => !match.applies && !own.some((card) => card.key === match.id));
  const states = cardsOf(others, rules, new Map(), false).reverse();
  const inherited = only(outer.flat(), (row) => INHERITED.test(row.property));

  const used = new Set<string>();
  const note = (row: Row): void => {
    for (const [, name = ""] of row.value.matchAll(/var\(\s*(--[^\s,)]+)/g)) used.add(name);
  };
  for (const card of [...own, ...inherited, ...states]) card.rows.filter((row) => !row.overridden).forEach(note);
  // The set grows as it is read, with the variables that these use in turn.
  for (const name of used) only(outer.flat(), (row) => row.property === name).forEach((card) => card.rows.forEach(note));
  return { own, variables: only(outer.flat(), (row) => used.has(row.property)), inherited, states };
}
