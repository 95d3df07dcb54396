// Writes what Node answers for each use in a site. Run it with Node 24: TZ=UTC node record.mjs
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";

const top = process.argv[2] ?? import.meta.dirname;
const lines = [];
for (const file of readdirSync(join(top, "site/uses")).sort()) {
  const code = `import use from "./uses/${file}"; process.stdout.write(JSON.stringify(await use()))`;
  const answer = execFileSync(process.execPath, ["--input-type=module", "-e", code], { cwd: join(top, "site"), encoding: "utf8" });
  lines.push(`${parse(file).name} ${answer}\n`);
}
writeFileSync(join(top, "answers.txt"), lines.join(""));
