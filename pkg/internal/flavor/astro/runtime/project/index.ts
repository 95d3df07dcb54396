// What Go calls with an Astro project's config; see render.Apply.

import { isObject, withoutPlugins } from "kastro:core";
import { type Options, type Pages, write } from "./sitemaps";

const flat = (list: unknown): unknown => (Array.isArray(list) ? list.flat(Infinity).filter(Boolean) : list);

function described(_: string, value: unknown): unknown {
  if (typeof value === "function") return { "\0function": value.name };
  return value instanceof RegExp || typeof value === "bigint" ? String(value) : value;
}

type Processor = { name?: unknown; options?: unknown };

/** Describes `markdown`, or the options of mdx(). */
function withoutCode(options: unknown): unknown {
  const plain = withoutPlugins(options) as { processor?: Processor } | undefined;
  if (!plain?.processor) return plain;
  const { mdastPlugins = [], hastPlugins = [], ...others } = (plain.processor.options ?? {}) as Record<string, unknown>;
  plain.processor = { name: plain.processor.name, options: withoutPlugins({ ...others, visitors: [mdastPlugins, hastPlugins].flat().length }) };
  return plain;
}

/** Returns the files of @astrojs/sitemap, by name. */
export async function sitemaps(exports: { default: unknown }, pages: Pages): Promise<Record<string, string>> {
  const config = (await exports.default) as { integrations: unknown };
  const files: Record<string, string> = {};
  for (const { name, options } of flat(config.integrations) as { name: string; options: Options }[]) {
    if (name === "@astrojs/sitemap") Object.assign(files, await write(options, pages));
  }
  return files;
}

/** Returns the config as plain data; see site.ParseAstroConfig. */
export async function describeConfig(exports: { default: unknown }): Promise<unknown> {
  const given = await exports.default;
  if (!isObject(given) || Array.isArray(given) || typeof given === "function") return null;
  const config = { ...given } as { integrations?: unknown; markdown?: unknown; server?: unknown; adapter?: unknown; vite?: { plugins?: unknown } };
  // What cannot be run is only named, since it may hold anything.
  const brief = (list: unknown, pick: (item: { name?: unknown; hooks?: unknown }) => unknown): unknown => (Array.isArray(list) ? list.map(pick) : list);
  config.integrations = brief(flat(config.integrations), (item) => (item.hooks ? { name: item.name } : item));
  config.markdown = withoutCode(config.markdown);
  config.integrations = brief(config.integrations, (item) => (item.name === "@astrojs/mdx" ? { ...item, options: withoutCode((item as Processor).options) } : item));
  config.adapter &&= {};
  if (config.vite?.plugins) config.vite = { ...config.vite, plugins: brief(flat(config.vite.plugins), (plugin) => ({ name: plugin.name })) };
  if (typeof config.server === "function") config.server = config.server({ command: "preview" });
  return JSON.parse(JSON.stringify(config, described));
}
