// Makes a processor of the site's config.

import { find, load, loadSync, provide } from "kastro:tool";
import { loadPostCSS, locate, type Plugin, type PostCSS } from "./package";
import { hookTailwind } from "./tailwind3";

interface Config {
  path: string;
  plugins: [name: string, options: unknown][] | null;
}

export interface Options {
  config: Config | null;
  tailwind: { manifest: string } | null;
  needed: boolean;
  integration: { configFile: string; nesting: boolean } | null;
}

declare const process: { env: Record<string, string | undefined> };

/** Stands for Tailwind 4's plugin, whose work Kastro has done before this runs. */
const DONE = Object.assign(() => DONE, { postcss: true }) as Plugin;
provide("@tailwindcss/postcss", DONE);

async function loadPlugin(name: string, options: unknown, from: string): Promise<Plugin> {
  const module = await load<{ default: Plugin }>(name === "@tailwindcss/postcss" ? name : find(name, from) || name, from);
  const plugin = module.default.default ?? module.default;
  return Object.keys(options ?? {}).length > 0 ? plugin(options) : plugin;
}

async function readConfig({ path, plugins }: Config): Promise<{ plugins: Plugin[]; parser?: PostCSS["parse"] }> {
  let config: { plugins?: unknown; parser?: unknown; syntax?: unknown } = { plugins };
  if (!plugins) {
    const exported: unknown = await (await load<{ default: unknown }>(path)).default;
    config = (await (typeof exported === "function" ? exported({ cwd: "/site", env: process.env.NODE_ENV }) : exported)) ?? {};
  }
  const list: Plugin[] = [];
  for (const item of Array.isArray(config.plugins) ? (config.plugins as unknown[]) : Object.entries(config.plugins ?? {})) {
    const [name, options] = [item].flat();
    if (name && options !== false) list.push(typeof name === "string" ? await loadPlugin(name, options, path) : ((name as Plugin).default ?? (name as Plugin)));
  }
  let parser = config.parser ?? config.syntax;
  if (typeof parser === "string") parser = (await load<{ default: unknown }>(parser, path)).default;
  return { plugins: list.filter((plugin) => plugin !== DONE), parser: (parser as PostCSS | undefined)?.parse ?? (parser as PostCSS["parse"] | undefined) };
}

const configs = new Map<string, ReturnType<typeof readConfig>>();

export function configOf(config: Config | null): ReturnType<typeof readConfig> {
  const key = JSON.stringify(config);
  if (config && !configs.has(key)) {
    hookTailwind(find("tailwindcss/package.json"));
    configs.set(key, readConfig(config));
    configs.get(key)!.catch(() => configs.delete(key));
  }
  return configs.get(key) ?? Promise.resolve({ plugins: [] });
}

/** Returns how many plugins a config has for PostCSS to run. */
export async function count(config: Config): Promise<number> {
  const { plugins } = await configOf(config);
  if (plugins.length > 0) loadPostCSS();
  return plugins.length;
}

async function makeProcessor({ config, tailwind, needed, integration }: Options): Promise<ReturnType<PostCSS>> {
  hookTailwind(tailwind?.manifest);
  const isTailwind = (plugin: Plugin): boolean => plugin.postcssPlugin === "tailwindcss" || plugin.name === "tailwindcss";
  const plugins = (await configOf(config)).plugins.filter((plugin) => needed || !tailwind || !isTailwind(plugin));
  const prefixer = integration && locate("autoprefixer", [["@astrojs/tailwind"]]);
  if (tailwind && !plugins.some(isTailwind)) {
    const own: Plugin[] = [];
    if (integration?.nesting) own.push(loadSync("./nesting/index.js", tailwind.manifest));
    if (needed) own.push(loadSync<Plugin>("./lib/index.js", tailwind.manifest)(integration?.configFile || undefined));
    plugins.splice(integration ? plugins.length : 0, 0, ...own);
  }
  if (prefixer?.startsWith("/")) plugins.push(loadSync(prefixer));
  return loadPostCSS()(plugins);
}

const processors = new Map<string, ReturnType<PostCSS>>();

export async function processorFor(options: Options): Promise<ReturnType<PostCSS>> {
  const key = JSON.stringify(options);
  if (!processors.has(key)) processors.set(key, await makeProcessor(options));
  return processors.get(key)!;
}
