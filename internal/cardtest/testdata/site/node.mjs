// Writes what the real packages make of the cases.
import { mkdirSync, writeFileSync } from "node:fs";
import sharp from "sharp";
import { all } from "./src/cases.js";

await sharp("files/photo.jpg").withIccProfile("p3").jpeg({ quality: 95, chromaSubsampling: "4:4:4" }).toFile("files/p3.jpg");
mkdirSync("real");
for (const [name, make] of all) writeFileSync(`real/${name}.bin`, await make());
