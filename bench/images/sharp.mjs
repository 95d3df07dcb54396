// Converts every photo in a folder, as a site generator that uses sharp would.
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";

const [photos, out, format, width] = process.argv.slice(2);
mkdirSync(out, { recursive: true });
await Promise.all(
  readdirSync(photos).map((name) =>
    sharp(join(photos, name)).rotate().resize(Number(width)).toFormat(format).toFile(join(out, `${name}.${format}`)),
  ),
);
