// What postcss-import does, with Go to find and read the files.

import { ask } from "kastro:tool";
import type { Node, PostCSS } from "./package";

const IMPORT = /^(?:url\(\s*)?(["']?)(.+?)\1(?:\s*\))?(?=\s|$)\s*(layer(?:\(([^)]*)\))?)?\s*(?:supports(\((?:[^()]|\([^()]*\))*\)))?\s*([^]*)$/;

/** Parses a sheet with its imports in their places, so that plugins see it whole. What is not found is left for them. */
export function inline(postcss: PostCSS, parse: PostCSS["parse"], css: string, path: string, seen: Set<string>): Node {
  const root = parse(css, { from: path, map: false });
  for (const rule of root.nodes!.filter((node) => node.name === "import")) {
    const [, , specifier = "", layer, layerName = "", supports, media] = IMPORT.exec(rule.params) ?? [];
    const sheet = /^([a-z]+:|\/\/)/i.test(specifier) ? null : ask<Compiler.Sheet>("sheet", { specifier, from: path });
    if (!sheet || /\.(s[ac]ss|less|styl)$/.test(sheet.path)) continue;
    const key = [sheet.path, layer, supports, media].join();
    const isNew = !seen.has(key);
    seen.add(key);
    let nodes = isNew ? inline(postcss, parse, sheet.text, sheet.path, seen).nodes! : [];
    for (const [name, params] of [["layer", layer && layerName], ["supports", supports], ["media", media || undefined]]) {
      if (params !== undefined && isNew) nodes = [postcss.atRule({ name, params, source: rule.source, nodes: [] }).append(nodes.slice())];
    }
    rule.replaceWith(nodes.slice());
  }
  return root;
}
