// Prints a stylesheet as PostCSS makes it under Node, with the config in the working folder.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import postcss from "postcss";

const require = createRequire(process.cwd() + "/");
const plugins = Object.entries(require("./postcss.config.cjs").plugins).map(([name, options]) => (require(name).default ?? require(name))(options));
const from = process.argv[2];
console.log((await postcss(plugins).process(readFileSync(from, "utf8"), { from })).css);
