// Writes Node's answers to the cases in this folder. Run it with Node 24: node record.mjs
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

process.chdir(import.meta.dirname);
process.noDeprecation = true;
const harness = (0, eval)(readFileSync("modules.js", "utf8") + readFileSync("harness.js", "utf8") + "; harness");
for (const file of readdirSync(".").filter((name) => name.endsWith(".cases.js"))) {
  writeFileSync(file.replace(".cases.js", ".txt"), await harness(readFileSync(file, "utf8"), createRequire(import.meta.url)));
}
