// astro:components.

import { Fault, type Props, type Template, askAndReport, describe, isObject } from "kastro:core";
import { attribute, spread } from "./attributes";
import { html } from "./children";

export function Code(props: Props): Template {
  const { code, lang = "plaintext", theme, themes, defaultColor, wrap, inline, transformers, class: classes, style, meta: _1, embeddedLangs: _2, children: _3, ...rest } = props;
  if (typeof code !== "string") throw new Fault(`code must be a string, but is ${describe(code)}`, 'Write <Code code={text} lang="js" />.');
  const options = { theme, themes, defaultColor, wrap, transformers: (transformers as unknown[] | undefined)?.map(() => 0), langs: [isObject(lang) ? {} : ""] };
  const block = askAndReport("astro.code", { text: code.replace(/\r\n?/g, "\n"), lang: String(isObject(lang) ? (lang as Props).name : lang), options });
  const own = Object.fromEntries(block.attributes ?? []);
  if (classes) own.class += ` ${classes as string}`;
  if (style) own.style = (own.style as string).replace(/; overflow-x|$/, (after) => `; ${style as string}${after}`);
  const attributes = Object.entries(own).map(([name, value]) => (name in rest ? "" : attribute(name, value))).join("") + spread(rest);
  return html(inline ? `<code${attributes}>${block.html}</code>` : `<pre${attributes}><code>${block.html}</code></pre>`);
}
