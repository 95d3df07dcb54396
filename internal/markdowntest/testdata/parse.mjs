// Prints the mdast of each file in a folder, by its name, with the plugins of a module.
import { readFileSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import remarkGfm from "remark-gfm";
import remarkMdx from "remark-mdx";
import remarkParse from "remark-parse";
import { unified } from "unified";

const [folder, plugins] = process.argv.slice(2);
const markdown = unified().use([remarkParse, remarkGfm, ...(await import(pathToFileURL(plugins))).default]);
const mdx = markdown().use(remarkMdx);
const parse = (name) => (name.endsWith(".mdx") ? mdx : markdown).parse(readFileSync(`${folder}/${name}`, "utf8"));
console.log(JSON.stringify(Object.fromEntries(readdirSync(folder).map((name) => [name, parse(name)]))));
