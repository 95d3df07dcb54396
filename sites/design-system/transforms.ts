// These let the guidelines be plain Markdown, and still look like part of the system.

import { htmlToAst, interpolate } from "kastro/html";

type Element = Kastro.Html.Element;

function textOf(node: Kastro.Html.Node): string {
  if (node.type === "text") return node.value;
  return "children" in node ? node.children.map(textOf).join("") : "";
}

/** Makes each heading a link to itself. */
export const anchors = {
  selector: "main h2[id]",
  transform: (heading: Element): Element => ({
    ...heading,
    children: [{ type: "element", tagName: "a", properties: { href: `#${heading.properties.id}`, className: ["anchor"] }, children: heading.children }],
  }),
};

/** Turns a quote that starts with "Do" or "Don't" into a note. */
export const advice = {
  selector: "main blockquote",
  transform(quote: Element): Element | undefined {
    const match = /^\s*Do(n['’]t)?\b/.exec(textOf(quote));
    return match ? { ...quote, tagName: "div", properties: { role: "note", dataAdvice: match[1] ? "dont" : "do" } } : undefined;
  },
};

const CHIP = '<code><span class="chip" style="background: var({name})"></span>{name}</code>';

/** Shows the colour beside the name of a colour token. */
export const tokenChips = {
  selector: "main code",
  transform(code: Element) {
    const name = textOf(code);
    return /^--colour-[a-z-]+$/.test(name) ? interpolate(htmlToAst(CHIP), { name }) : undefined;
  },
};
