// Shows a value on all boards while it is being chosen. It takes the place of the old one in the
// text of each rule that has it, so that what follows in the rule overrides it as it will once saved.

import { type Use, askUses } from "./api";
import { type Board, allBoards, fit, onBoard } from "./boards";
import type { Target } from "./edits";
import { TRACE, rulesOf } from "./matching";
import { declarationsAt } from "./values";

interface Draft {
  target: Target;
  value: string;
}

let current: Draft | undefined;
/** The rules that show it, with their own declarations. */
const changed = new Map<CSSStyleRule, { board: Board; text: string }>();
const uses = new WeakMap<Target, Promise<Use[]>>();
/** A rule's own cssText will not do: it drops a shorthand with var() once one of its longhands is set. */
const texts = new WeakMap<CSSStyleSheet, Promise<string>>();

function remembered<K extends object, V>(map: WeakMap<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as V;
}

const textOf = (sheet: CSSStyleSheet): Promise<string> =>
  remembered(texts, sheet, () => fetch(sheet.href ?? "").then((response) => response.text(), () => ""));

/** Returns a rule's declarations with the draft in them. Those that the build has added with a prefix follow theirs. */
function withDraft(declarations: string[], nths: number[], { target, value }: Draft): string {
  const own = target.property.startsWith("--") ? target.property : target.property.toLowerCase();
  let seen = 0;
  const replace = (declaration: string): string => {
    const written = declaration.slice(0, declaration.indexOf(":")).trim();
    const name = written.startsWith("--") ? written : written.toLowerCase();
    const isMeant = name === own ? nths.includes(seen++) : name.replace(/^-(webkit|moz)-/, "") === own && nths.includes(seen);
    return isMeant ? `${name}:${value}${target.important ? "!important" : ""}` : declaration;
  };
  return declarations.map(replace).join(";");
}

async function show(board: Board, shown: Draft): Promise<void> {
  const { rule: id, index } = shown.target;
  const all = await remembered(uses, shown.target, () => askUses(id, index).then((answer) => (answer.ok ? answer.value : [])));
  const doc = board.frame.contentDocument;
  const rules = doc ? rulesOf(doc).filter((found) => all.some((use) => use.rule === found.id)) : [];
  for (const [i, { rule, id }] of rules.entries()) {
    const sheet = rule.parentStyleSheet;
    const text = sheet ? await textOf(sheet) : "";
    if (current !== shown) return;
    // A template that is used with several values is in the sheet several times.
    const copy = rules.slice(0, i).filter((other) => other.id === id && other.rule.parentStyleSheet === sheet).length;
    const start = Array.from(text.matchAll(new RegExp(`${TRACE}: ?${id};`, "g")))[copy]?.index;
    if (start === undefined) continue;
    const declarations = declarationsAt(text, start);
    changed.set(rule, { board, text: declarations.join(";") });
    rule.style.cssText = withDraft(declarations, all.filter((use) => use.rule === id).map((use) => use.nth), shown);
  }
  if (rules.length > 0) fit(board);
}

export function clearDraft(): void {
  current = undefined;
  for (const [rule, { text }] of changed) rule.style.cssText = text;
  new Set(Array.from(changed.values(), ({ board }) => board)).forEach(fit);
  changed.clear();
}

export function draft(target: Target, value: string): void {
  // The server rewrites URLs and the names of animations.
  const isRewritten = /url\(|image-set\(/i.test(value) || /^animation(-name)?$/.test(target.property);
  const isValid = CSS.supports(target.property, value) && declarationsAt(value + ";top:0", 0).length === 2;
  if (isRewritten || !isValid || current?.target !== target) clearDraft();
  if (isRewritten || !isValid) return;
  const shown = (current = { target, value });
  for (const board of allBoards()) void show(board, shown);
}

/** Leaves a value that has been saved in place. It goes with the stylesheets that the boards then replace. */
export function settleDraft(value: string): void {
  if (current?.value.trim() === value) current = undefined;
}

export function startDrafts(): void {
  for (const what of ["board-loaded", "board-styled"] as const) onBoard(what, (board) => current && void show(board, current));
}
