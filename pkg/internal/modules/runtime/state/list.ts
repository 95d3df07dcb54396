// For, at build time.

import { Fault, Node, type Props, type Scope, Template, describe, page, recipes, resultOf } from "kastro:core";
import { type Bindings, type ListProps, type Region, isConstant } from "./bindings";
import { evaluate } from "./signals";
import { textToken } from "./tokens";
import { itemsOf } from "./values";

function checkKeys(keys: unknown[], hasKey: boolean): void {
  const seen = new Map<unknown, number>();
  keys.forEach((key, index) => {
    const shown = typeof key === "object" && key !== null ? "" : ` ${typeof key === "string" ? JSON.stringify(key) : String(key as number)}`;
    if (seen.has(key)) {
      const hint = hasKey ? "Have `key` return something that no other item has, such as an id." : "Without `key`, an item is its own key. Write key={(item, index) => index} for a list with repeats.";
      throw new Fault(`the items ${seen.get(key)} and ${index} of this For have the same key${shown}`, hint);
    }
    seen.set(key, index);
  });
}

export function renderList(bindings: Bindings, { each, key, children, fallback, ...others }: Props): unknown {
  const [unknown] = Object.keys(others);
  if (unknown) throw new Fault(`For has no prop named ${unknown}`, "Its props are each, key and fallback.");
  if (typeof children !== "function") throw new Fault("For needs one function as its child", "Write <For each={items}>{(item) => <li>{item.name}</li>}</For>.");
  if (key !== undefined && typeof key !== "function") throw new Fault(`For needs a function as \`key\`, but got ${describe(key)}`, "Write key={(item) => item.id}.");
  const { context } = page;
  const { site } = context;
  const list: ListProps = { render: children as ListProps["render"], key };
  const outcome = evaluate(() => {
    const items = itemsOf(each);
    checkKeys(key ? items.map((item, index) => (key as ListProps["render"])(item, index)) : items, !!key);
    return items;
  }, each);
  const items = (outcome.value ?? []) as unknown[];
  const rows = items.map((item, index) => new Node(site, () => list.render(item, index), {}));
  if (isConstant(outcome)) return items.length > 0 ? rows : fallback;

  const common = { site, context, bound: each, outcome, list };
  const otherwise = (): unknown => itemsOf(each).length === 0 && fallback;
  recipes.set(otherwise, () => resultOf("otherwise", each, fallback));
  const after = fallback ? otherwise : undefined;
  if (items.length === 0) return [new Template(site, [textToken(bindings.add({ kind: "text", text: "", ...common }))]), after];
  const scope: Scope = { parent: context.scope };
  const enclosed = rows.map((row) => bindings.enclose({ ...common, kind: "row", state: [] } satisfies Region, { parent: scope }, row));
  return [bindings.enclose({ kind: "list", ...common }, scope, enclosed), after];
}
