// Runs PostCSS with the plugins of the site's config, and with Tailwind 3.

import { Fault, type Place, warn } from "kastro:tool";
import { inline } from "./imports";
import { loadPostCSS, type Node, type Result } from "./package";
import { configOf, type Options, processorFor } from "./plugins";
import { runTailwind } from "./tailwind3";

export { count } from "./plugins";

function placeOf(node: Node | undefined): Place | undefined {
  const { input, start } = node?.source ?? {};
  return input?.file && start ? { path: input.file, line: start.line, column: start.column } : undefined;
}

export async function compile({ path, css, map, options }: Compiler.Input<Options>): Promise<Compiler.Output> {
  const processor = await processorFor(options);
  const postcss = loadPostCSS();
  const parse = (await configOf(options.config)).parser ?? postcss.parse;
  const parsed = (): Node => inline(postcss, parse, css, path, new Set([path + ",,,"]));
  const sourceMap = map && { inline: false, annotation: false, absolute: true, sourcesContent: false, prev: false };
  const process = async (root: Node, from: string): Promise<Result> => processor.process(root, { from, to: from, map: sourceMap });
  let result: Result;
  try {
    result = await (options.tailwind ? runTailwind(options.tailwind.manifest, path, process, parsed) : process(parsed(), path));
  } catch (thrown) {
    const { name, reason, file, line, column, plugin } = thrown as Error & { reason: string; file?: string; line?: number; column?: number; plugin?: string };
    if (name !== "CssSyntaxError") throw thrown;
    throw new Fault(reason, plugin && `This comes from ${plugin}.`, file ? { path: file, line, column } : undefined);
  }
  for (const { text, plugin, node } of result.warnings()) {
    const place = placeOf(node);
    if (!place?.path.includes("/node_modules/")) warn(text, plugin && `This comes from ${plugin}.`, place);
  }
  return { css: result.css, map: result.map?.toJSON() };
}
