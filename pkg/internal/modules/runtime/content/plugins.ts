// The config's plugins for Markdown, as plain data. They run from the config itself; see package unified.

import { describe } from "../render/html";

type Options = Record<string, unknown>;

/** Returns a site.Plugin for each plugin in a list. */
function describePlugins(list: unknown): unknown {
  if (!Array.isArray(list)) return list && "no list";
  return (list as unknown[]).flatMap((item) => {
    const plugin = (Array.isArray(item) ? item[0] : item) as { plugins?: unknown } | string | false | null | undefined;
    if (plugin === false || plugin === null) return []; // so that a condition can leave one out
    if (typeof plugin === "string") return { name: plugin };
    if (typeof plugin === "function") return {};
    return plugin && Array.isArray(plugin.plugins) ? describePlugins(plugin.plugins) : { wrong: describe(plugin) };
  });
}

/** Returns some options with a description in place of each that holds code. */
export function withoutPlugins(options: unknown): unknown {
  if (typeof options !== "object" || options === null || Array.isArray(options)) return options;
  const { remarkPlugins, rehypePlugins, remarkRehype } = options as Options;
  return { ...options, remarkPlugins: describePlugins(remarkPlugins), rehypePlugins: describePlugins(rehypePlugins), remarkRehype: remarkRehype && Object.keys(remarkRehype) };
}
