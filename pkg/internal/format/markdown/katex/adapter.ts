// Renders TeX with the site's KaTeX.

import { Fault, load } from "kastro:tool";

type KaTeX = { renderToString(tex: string, options: object): string };

export async function render({ tex, display, options }: { tex: string; display: boolean; options: object }): Promise<string> {
  const loaded = (await load("katex")) as KaTeX & { default?: KaTeX };
  try {
    // Its strict mode logs what LaTeX would refuse, such as Chinese in a formula.
    return (loaded.default ?? loaded).renderToString(tex, { strict: "ignore", ...options, displayMode: display });
  } catch (error) {
    const reason = (error as { rawMessage?: string }).rawMessage;
    if (reason === undefined) throw error;
    throw new Fault(`KaTeX cannot read this formula: ${reason}`, "Check its TeX. If it is no formula, write \\$ for the dollar sign.");
  }
}
