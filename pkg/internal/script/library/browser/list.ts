// For: a row for each item, which keeps its nodes for as long as its key is in the list.

import { real } from "./attributes";
import { type Props, append, fragment } from "./children";
import { graft } from "./graft";
import { type Computation, owner, refresh, stop, watch, withMaker } from "./signals";
import { current } from "./values";

/** A row's first and last nodes never change, since what is bound lies between two that stay. */
export interface Row extends Computation {
  first_: ChildNode;
  last_: ChildNode;
  item_?: unknown;
  index_?: number;
}

export type Render = (item: unknown, index: number) => unknown;
export type Key = ((item: unknown, index: number) => unknown) | undefined;

export const nodesOf = (row: Row): ChildNode[] => {
  let node = real(row.first_);
  const nodes = [node];
  while (node !== real(row.last_)) nodes.push((node = node.nextSibling as ChildNode));
  return nodes;
};

/** Runs a row's code, which does not run again for the signals that it reads. */
export const start = (row: Row, run: () => unknown): Row => {
  if (USES.context) row.parent_ = owner;
  if (USES.grafts) row.state_ = [];
  row.run_ = USES.grafts ? (): unknown => withMaker(undefined, run) : run;
  refresh(row).run_ = undefined;
  return row;
};

const newRow = (render: Render, item: unknown, index: number, old?: Row): Row => {
  const content = fragment();
  const row = start((USES.grafts ? { spare_: old?.state_ } : {}) as Row, () => append(content, render(item, index)));
  if (!content.firstChild) content.append("");
  row.first_ = content.firstChild as ChildNode;
  row.last_ = content.lastChild as ChildNode;
  return row;
};

/**
 * Keeps the rows after a node in step with a list. `first` gives those that are there already.
 * A list that has a key, or whose rows take their index, renders a row again when that changes.
 */
export const follow = (anchor: ChildNode, each: unknown, render: Render, key?: Key, first?: (items: unknown[]) => Row[]): void => {
  const rows = new Map<unknown, Row>();
  // The rows outlive each run, so they are beside the list's own computation and not in it.
  const holder: Computation = {};
  watch(() => {
    const items = [...((current(each) as unknown[]) || [])];
    const keys = USES.grafts && key ? items.map(key) : items;
    const wanted = new Set(keys);
    const focused = document.activeElement as HTMLElement | null;
    if (wanted.size < keys.length) throw Error("Repeated key in For");
    if (USES.builtRows) {
      first?.(items).forEach((row, index) => rows.set(keys[index], row));
      first = undefined;
    }
    rows.forEach((row, rowKey) => {
      if (wanted.has(rowKey)) return;
      rows.delete(rowKey);
      if (USES.effects) stop(row);
      for (const node of nodesOf(row)) node.remove();
    });
    let cursor = anchor;
    let settled = -1;
    holder.owned_ = keys.map((rowKey) => rows.get(rowKey)).map((row, index, olds) => {
      const item = items[index];
      if (!row) rows.set(keys[index], (row = newRow(render, item, index)));
      const from = row.index_ as number;
      const next = olds[index + 1]?.index_ as number;
      // Rows whose old places rise need not move. One that has jumped ahead is left out of those, so a swap moves two.
      if (from > settled && !(settled < next && next < from)) settled = from;
      else cursor.after(...nodesOf(row));
      if (USES.grafts && from >= 0 && (row.item_ !== item || (render.length > 1 && from !== index))) {
        const nodes = nodesOf(row);
        if (USES.effects) stop(row);
        // A named element may leave for the new row, so the old row's place is marked first.
        const place = new Text();
        nodes[0]?.before(place);
        rows.set(keys[index], (row = newRow(render, item, index, row)));
        graft(place, nodes, nodesOf(row));
        place.remove();
      }
      if (USES.grafts) row.item_ = item;
      row.index_ = index;
      cursor = real(row.last_);
      return row;
    });
    // A node that is moved loses the focus.
    if (focused !== document.activeElement) focused?.focus({ preventScroll: true });
  }, holder);
};

export const list = (each: unknown, render: Render, key?: Key): DocumentFragment => {
  const content = fragment("", "");
  follow(content.firstChild as ChildNode, each, render, key);
  return content;
};

/** A script that names this one gets the code for grafts. */
export const keyedList = list;

/** Returns the binding that shows a list's fallback. */
export const otherwise = (each: unknown, fallback: unknown) => (): unknown => [...((current(each) as unknown[]) || [])].length === 0 && fallback;

export const For = ({ each, children, key, fallback }: Props): unknown => [list(each, children as Render, key as Key), fallback && otherwise(each, fallback)];
