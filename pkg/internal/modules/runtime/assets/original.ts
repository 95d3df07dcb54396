// Props that the original Kastro's images, fonts and workers take, and that mean nothing here.

import { page } from "../page";
import type { Props } from "../values/markup";

const IGNORED: Record<string, [effect: string, hint: string]> = {
  raster: ["no PNG is made of an SVG", 'For PNG icons, import a PNG and give it rel="icon".'],
  piggyback: ["the file is served from this site", "Remove it. To use another site's file, write its URL."],
  bundleName: ["the file gets a hashed name", "Remove it. A file in public/ keeps its name."],
};

/** Returns the other props, and warns of these. */
export function withoutOriginalProps(props: Props): Props {
  if (!("raster" in props || "piggyback" in props || "bundleName" in props || "passes" in props)) return props;
  // passes tuned the original's WebP encoder, and never changed what a page shows.
  const { passes: _, ...rest } = props;
  for (const [name, [effect, hint]] of Object.entries(IGNORED)) {
    if (rest[name]) page.warnings.push({ message: `the prop ${name} is ignored: ${effect}`, hint, site: page.context.site });
    delete rest[name];
  }
  return rest;
}
