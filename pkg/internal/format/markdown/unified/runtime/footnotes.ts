// The markup of footnotes: GitHub's, as remark-rehype makes it, and Kastro's own.

import { type State, encodeURL, from, keyOf } from "./to-hast";
import { type Node, type Properties, element, isElement, text } from "./tree";

export interface Notes {
  reference(state: State, node: Node): Node;
  footer(state: State): Node | undefined;
}

/** A note, and which of the references to it is meant. Both numbers are from 1. */
type Use = { key: string; number: number; repeat: number; state: State };

interface Markup {
  id(use: Use): string;
  mark(use: Use): Properties;
  /** What follows a note's text for one of its references. */
  back(use: Use): [gap: string, link: Node];
  section(state: State, list: Node): Node;
}

function notesWith(markup: Markup): Notes {
  return {
    reference(state, node) {
      const key = keyOf(node);
      const repeat = (state.footnoteCounts.get(key) ?? 0) + 1;
      state.footnoteCounts.set(key, repeat);
      const number = repeat === 1 ? state.footnoteOrder.push(key) : state.footnoteOrder.indexOf(key) + 1;
      const use = { key, number, repeat, state };
      const link = element("a", { href: "#" + markup.id(use), ...markup.mark(use) }, [text(String(number))]);
      state.patch(node, link);
      return from(state, node, element("sup", {}, [link]));
    },
    footer(state) {
      // A note may refer to others, which then join the list.
      const notes: [Use, Node, Node[]][] = [];
      for (const [i, key] of state.footnoteOrder.entries()) {
        const definition = state.footnoteById.get(key);
        if (definition) notes.push([{ key, number: i + 1, repeat: 1, state }, definition, state.all(definition)]);
      }
      const items = notes.map(([use, definition, blocks]) => {
        const last = blocks.at(-1);
        const end = isElement(last, "p") ? last.children : blocks;
        for (let repeat = 1; repeat <= (state.footnoteCounts.get(use.key) ?? 0); repeat++) {
          const [gap, link] = markup.back({ ...use, repeat });
          const before = end.at(-1);
          if (end !== blocks && before?.type === "text") before.value += gap;
          else if (end !== blocks || repeat > 1) end.push(text(gap));
          end.push(link);
        }
        const item = element("li", { id: markup.id(use) }, state.wrap(blocks, true));
        state.patch(definition, item);
        return item;
      });
      return items.length > 0 ? markup.section(state, element("ol", {}, state.wrap(items, true))) : undefined;
    },
  };
}

const gfmID = (kind: string, { key, state }: Use): string => `${state.options.clobberPrefix ?? "user-content-"}${kind}-${encodeURL(key.toLowerCase())}`;
const again = ({ repeat }: Use, separator: string): string => (repeat > 1 ? separator + repeat : "");

export const gfmNotes = notesWith({
  id: (use) => gfmID("fn", use),
  mark: (use) => ({ id: gfmID("fnref", use) + again(use, "-"), dataFootnoteRef: true, ariaDescribedBy: ["footnote-label"] }),
  back(use) {
    const { footnoteBackContent: content, footnoteBackLabel: label } = use.state.options;
    const given = typeof content === "function" ? content(use.number - 1, use.repeat) : content;
    const standard = use.repeat > 1 ? [text("↩"), element("sup", {}, [text(String(use.repeat))])] : [text("↩")];
    const ariaLabel = (typeof label === "function" ? label(use.number - 1, use.repeat) : label) || `Back to reference ${use.number}${again(use, "-")}`;
    const properties = { href: "#" + gfmID("fnref", use) + again(use, "-"), dataFootnoteBackref: "", ariaLabel, className: ["data-footnote-backref"] };
    return [" ", element("a", properties, given ? [typeof given === "string" ? text(given) : given].flat() : standard)];
  },
  section({ options }, list) {
    const properties = { ...(options.footnoteLabelProperties ?? { className: ["sr-only"] }), id: "footnote-label" };
    const heading = element(options.footnoteLabelTagName || "h2", properties, [text(options.footnoteLabel || "Footnotes")]);
    return element("section", { dataFootnotes: true, className: ["footnotes"] }, [heading, text("\n"), list, text("\n")]);
  },
});

/** As content.Renderer writes them. */
export const ownNotes = notesWith({
  id: ({ number }) => `fn:${number}`,
  mark: (use) => ({ id: `fnref:${use.number}${again(use, ":")}`, role: "doc-noteref" }),
  back: (use) => ["\u00a0", element("a", { href: `#fnref:${use.number}${again(use, ":")}`, role: "doc-backlink", ariaLabel: `Back to reference ${use.number}` }, [text("↩\ufe0e")])],
  section: (_, list) => element("section", { className: ["footnotes"], role: "doc-endnotes" }, [list]),
});
