// Curly quotes, dashes and ellipses in mdast, by the rules of remark-smartypants. That parses
// the text as natural language, which takes longer than all else that a document needs.

import { type Node, walk } from "./tree";

export interface Options {
  quotes?: boolean;
  ellipses?: boolean | "spaced" | "unspaced";
  backticks?: boolean | "all";
  dashes?: boolean | "oldschool" | "inverted";
  openingQuotes?: { double: string; single: string };
  closingQuotes?: { double: string; single: string };
}

type Kind = "none" | "space" | "word" | "mark";

function kindOf(character: string | undefined): Kind {
  if (!character) return "none";
  return /\s/.test(character) ? "space" : /[\p{L}\p{N}\p{M}]/u.test(character) ? "word" : "mark";
}

/** Reports whether the quote at an offset opens. */
function opens(all: string, at: number): boolean {
  const [before, after] = [kindOf(all[at - 1]), kindOf(all[at + 1])];
  if (after === "mark") {
    let end = at + 1;
    while (all[end] === all[at + 1]) end++;
    if (kindOf(all[end]) !== "word") return false;
    if (/["']/.test(all[at + 1] as string) && end === at + 2) return true;
  }
  if (/^\d\ds(?![\p{L}\p{N}])/u.test(all.slice(at + 1, at + 5))) return false;
  if (before !== "none" && before !== "word" && after === "word") return true;
  return before !== "word" && after !== "none" && after !== "space";
}

function punctuate(value: string, { ellipses, backticks, dashes }: Options): string {
  return value.replace(/\.(?:\s\.){2,}|\.{3,}|-{2,}|`{2,}|'{2,}/g, (run) => {
    if (run[0] === ".") return ellipses === false || ellipses === (run[1] === "." ? "spaced" : "unspaced") ? run : "…";
    if (run[0] !== "-") return backticks === false || run.length > 2 ? run : run[0] === "`" ? "“" : "”";
    const made = dashes === "oldschool" ? "–—" : dashes === "inverted" ? "—–" : dashes === false ? "" : "—";
    return made[run.length - 2] ?? run;
  });
}

export function smartypants(tree: Node, options: Options): void {
  // A quote is told by its neighbours, which may be in other nodes.
  let all = "";
  const texts: [node: Node, start: number][] = [];
  walk(tree, (node) => {
    if (node.type === "text") texts.push([node, all.length]);
    if (node.type === "text") all += node.value;
    else if (node.type === "inlineCode") all += "A".repeat(String(node.value).length);
    else if (node.type === "paragraph" || node.type === "heading" || node.type === "tableCell") all += " ";
    return node.name !== "script" && node.name !== "style";
  });
  const { openingQuotes = { double: "“", single: "‘" }, closingQuotes = { double: "”", single: "’" } } = options;
  for (const [node, start] of texts) {
    if (!/["'`]|--|\.\s?\./.test(node.value as string)) continue;
    const curl = (quote: string, at: number): string => {
      if (options.quotes === false || all[start + at - 1] === quote || all[start + at + 1] === quote) return quote;
      return (opens(all, start + at) ? openingQuotes : closingQuotes)[quote === '"' ? "double" : "single"];
    };
    node.value = punctuate((node.value as string).replace(/["']/g, curl), options);
  }
}
