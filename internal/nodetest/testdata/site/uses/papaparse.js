import { createReadStream, readFileSync } from "node:fs";
import Papa from "papaparse";
export default async () => [
  Papa.parse(readFileSync("content/table.csv", "utf8"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data,
  await new Promise((done) => Papa.parse(createReadStream("content/table.csv", "utf8"), { complete: ({ data }) => done(data) })),
  Papa.unparse([{ a: 'q"' }]),
];
