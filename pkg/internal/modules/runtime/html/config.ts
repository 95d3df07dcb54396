// Runs the config's transforms over the nodes that Go sends; see package transform.

import { Fault, ask, page } from "kastro:core";
import type { Node } from "./nodes";
import { finish, walk } from "./walk";

function functionFor({ index, selector }: Bridge.Batch, config: Kastro.Config | undefined): Kastro.Html.Visitor {
  const item = config?.transforms?.[index];
  const found = typeof item === "function" ? { selector: "", transform: item } : item;
  if (found && found.selector === selector && typeof found.transform === "function") return found.transform as Kastro.Html.Visitor;
  throw new Fault("the config had another transform in this place when it was first read", "Make the list the same each time. To skip a page, test for it inside the function.");
}

export async function run(config: unknown, source: string): Promise<void> {
  if (page.again) return;
  const { url, lang } = page.request;
  let parsed: URL | undefined; // few transforms read it, and URL loads slowly
  const about: Kastro.Html.Page = Object.freeze({
    get url() {
      return (parsed ??= new URL(url));
    },
    lang,
    source,
  });
  const settings = (await config) as Kastro.Config | undefined;
  const putOff = page.later.length;
  let batch = ask("transform", "");
  while (batch) {
    const transform = functionFor(batch, settings);
    const changes: Record<number, Node | null | undefined> = {};
    for (let i = 0; i < batch.trees.length; i++) {
      const outcome = finish(walk(batch.trees[i] as Node, batch.selected[i] ?? undefined, (node) => transform(node, about), ""));
      changes[i] = outcome instanceof Promise ? await outcome : outcome;
    }
    if (page.again || page.later.length > putOff) {
      page.again = false;
      throw new Fault("it acts on the browser, but transforms run at build time only", "Do that in a component.", page.later.at(-1)?.site);
    }
    batch = ask("transform", JSON.stringify(changes));
  }
}
