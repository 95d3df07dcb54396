// Prints the HTML of doc.md in each folder that is given, with the plugins of its plugins.mjs:
// as plain unified makes it, and as Astro does. Only Astro has a processor.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMarkdownProcessor } from "@astrojs/markdown-remark";
import { createSatteriMarkdownProcessor } from "@astrojs/markdown-satteri";
import rehypeStringify from "rehype-stringify";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";

const all = [];
for (const folder of process.argv.slice(2)) {
  const options = (await import(pathToFileURL(folder + "/plugins.mjs"))).default;
  const text = readFileSync(folder + "/doc.md", "utf8");
  if (options.processor) {
    const satteri = await createSatteriMarkdownProcessor({ syntaxHighlight: false, ...options.processor.options });
    all.push({ astro: (await satteri.render(text)).code });
    continue;
  }
  const plain = unified()
    .use([remarkParse, remarkGfm, ...(options.remarkPlugins ?? [])])
    .use(remarkRehype, { allowDangerousHtml: true, ...options.remarkRehype })
    .use(options.rehypePlugins ?? [])
    .use(rehypeStringify, { allowDangerousHtml: true });
  const astro = await createMarkdownProcessor({ syntaxHighlight: false, ...options });
  all.push({ kastro: String(await plain.process(text)), astro: (await astro.render(text)).code });
}
console.log(JSON.stringify(all));
