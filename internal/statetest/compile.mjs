// Runs Solid's and Svelte's compilers. It takes the names of files, and prints their code by name, as JSON.
import { readFileSync } from "node:fs";
import { transformSync } from "@babel/core";
import solid from "babel-preset-solid";
import { compile } from "svelte/compiler";

const compiled = {};
for (const filename of process.argv.slice(2)) {
  const source = readFileSync(filename, "utf8");
  compiled[filename] = filename.endsWith(".svelte")
    ? compile(source, { filename, discloseVersion: false }).js.code
    : transformSync(source, { filename, presets: [solid], configFile: false, babelrc: false }).code;
}
console.log(JSON.stringify(compiled));
