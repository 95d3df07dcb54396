// Runs PostCSS with the plugins of the site's config, and with Tailwind 3.

import { ask, Fault, find, load, loadSync, type Place, provide, read, warn } from "kastro:tool";

// As much of PostCSS's types as is used here.

interface Node {
  type: string;
  name?: string;
  params: string;
  nodes?: Node[];
  source?: { input: { file?: string }; start?: { line: number; column: number } };
  append(nodes: Node | Node[]): Node;
  replaceWith(nodes: Node[]): Node;
  walkAtRules(name: string, visit: (rule: Node) => void): void;
}

interface Result {
  css: string;
  map?: { toJSON(): Compiler.Output["map"] };
  warnings(): { text: string; plugin?: string; node?: Node }[];
}

interface PostCSS {
  (plugins: Plugin[]): { process(root: Node, options: object): Promise<Result> };
  parse(css: string, options: object): Node;
  atRule(fields: object): Node;
}

type Plugin = { postcssPlugin?: string; postcss?: boolean; default?: Plugin } & ((options?: unknown) => Plugin);

interface Config {
  path: string;
  plugins: [name: string, options: unknown][] | null;
}

interface Options {
  config: Config | null;
  tailwind: { manifest: string } | null;
  needed: boolean;
  integration: { configFile: string; nesting: boolean } | null;
}

declare const process: { env: Record<string, string | undefined> };

// Plugins

/** Stands for Tailwind 4's plugin, whose work Kastro has done before this runs. */
const DONE = Object.assign(() => DONE, { postcss: true }) as Plugin;
provide("@tailwindcss/postcss", DONE);

/** Returns the path of a package. With pnpm, one that only others depend on is found only from them. */
function locate(name: string, dependents: string[][]): string {
  const through = (chain: string[]): string => chain.reduce((from, next) => from && (find(next, from) || find(next + "/package.json", from)), "/site/_");
  return [[], ...dependents].map((chain) => through([...chain, name])).find(Boolean) ?? name;
}

const loadPostCSS = (): PostCSS => loadSync(locate("postcss", [["tailwindcss"], ["astro", "vite"], ["autoprefixer"], ["@tailwindcss/postcss"]]));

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

function configOf(config: Config | null): ReturnType<typeof readConfig> {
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

// Tailwind 3

interface TailwindContext {
  userConfigPath: string | null;
  candidateRuleMap: Map<unknown, unknown>;
  tailwindConfig: {
    prefix: unknown;
    content: { files: (string | { raw: string; extension?: string })[]; relative: boolean; extract: object; transform: object };
  };
}

/** False while Tailwind runs only to learn the layers. It then gets one class, or it would warn. */
let scans = true;

function changedContent({ tailwindConfig: { content, prefix }, candidateRuleMap, userConfigPath }: TailwindContext): object[] {
  if (content.files.length === 0) {
    warn("Tailwind has no files to look for classes in", 'In tailwind.config.js, write content: ["./src/**/*.{astro,js,jsx,md,mdx,ts,tsx}"].');
  }
  const base = content.relative && userConfigPath ? userConfigPath.replace(/\/[^/]*$/, "") : "/site";
  const patterns = content.files.filter((item) => typeof item === "string");
  const sources = patterns.map((pattern) => ({ base, pattern: pattern.replace(/^!/, ""), negated: pattern.startsWith("!") }));
  const raw = content.files.filter((item) => typeof item !== "string").map((item) => ({ content: item.raw, extension: item.extension ?? "html" }));
  if (Object.keys({ ...content.extract, ...content.transform }).length > 0) {
    return [...raw, ...ask<string[]>("scan", { sources, mode: "files" }).map((path) => ({ content: read(path), extension: path.split(".").at(-1) }))];
  }
  const roots = prefix ? null : [...new Set([...candidateRuleMap.keys()].map((name) => /[a-z\d]+/i.exec(String(name))?.[0] ?? ""))];
  return [...raw, { content: ask<string[]>("scan", { sources, roots, mode: "words" }).join("\n"), extension: "html" }];
}

/** Has Go scan for Tailwind 3.3 or later, and this VM load its config. An earlier one reads through node:fs. */
function hookTailwind(manifest: string | undefined): void {
  const loader = manifest && find("./lib/lib/load-config.js", manifest);
  if (!loader) return;
  provide(loader, {
    __esModule: true,
    loadConfig(path: string): unknown {
      const config = loadSync<{ default?: unknown }>(path);
      return config.default ?? config;
    },
  });
  provide(find("./lib/lib/content.js", manifest), {
    __esModule: true,
    parseCandidateFiles: () => [],
    resolvedChangedContent: (context: TailwindContext) => [scans ? changedContent(context) : [{ content: "block", extension: "html" }], new Map()],
  });
}

const hasDirective = (root: Node): boolean => {
  let found = false;
  root.walkAtRules("tailwind", () => void (found = true));
  root.walkAtRules("import", (rule) => void (found ||= /^["']tailwindcss\//.test(rule.params)));
  return found;
};

// Tailwind keeps a context for each config, which has the layers of whichever sheet came last.
// Here, a sheet with @tailwind gets one of its own, so that no result depends on the order.

type Contexts = [key: string, context: unknown][];

/** Runs Tailwind with some contexts in place of the shared ones, and also returns those that it leaves. */
async function within<T>(manifest: string, contexts: Contexts, run: () => Promise<T>): Promise<[T, Contexts]> {
  const shared = stateOf(manifest).configContextMap;
  const swap = (entries: Contexts): Contexts => {
    const before = [...shared];
    shared.clear();
    for (const [key, context] of entries) shared.set(key, context);
    return before;
  };
  const before = swap(contexts);
  try {
    return [await run(), [...shared]];
  } finally {
    swap(before);
  }
}

const stateOf = (manifest: string) => loadSync<Record<"configContextMap" | "contextMap", Map<string, unknown>>>("./lib/lib/sharedState.js", manifest);

let lent: { key: string; contexts: Contexts } | undefined;

/** Many sites count on that sharing, and @apply a class from the @layer of another sheet. This runs a sheet with all the site's layers. */
async function withLayers(manifest: string, path: string, process: (root: Node, from: string) => Promise<Result>, sheet: Node): Promise<Result> {
  const postcss = loadPostCSS();
  const layers = postcss.parse("@tailwind components; @tailwind utilities;", { from: LAYERS });
  for (const specifier of ask<string[]>("layers", null)) {
    const { text, path: from } = ask<Compiler.Sheet>("sheet", { specifier, from: path })!;
    layers.append(inline(postcss, postcss.parse, text, from, new Set()).nodes!.filter((node) => node.name === "layer" && /^(components|utilities)$/.test(node.params)));
  }
  const key = String(layers);
  if (lent?.key !== key) {
    scans = false;
    lent = { key, contexts: (await within(manifest, [], () => process(layers, LAYERS)))[1] };
  }
  const byFile = stateOf(manifest).contextMap;
  byFile.delete(path);
  return (await within(manifest, lent.contexts, () => process(sheet, path)).finally(() => byFile.delete(path)))[0];
}

const LAYERS = "/site/layers.css";

// Stylesheets

const IMPORT = /^(?:url\(\s*)?(["']?)(.+?)\1(?:\s*\))?(?=\s|$)\s*(layer(?:\(([^)]*)\))?)?\s*(?:supports(\((?:[^()]|\([^()]*\))*\)))?\s*([^]*)$/;

/** Parses a sheet with its imports in their places, so that plugins see it whole. What is not found is left for them. */
function inline(postcss: PostCSS, parse: PostCSS["parse"], css: string, path: string, seen: Set<string>): Node {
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

function placeOf(node: Node | undefined): Place | undefined {
  const { input, start } = node?.source ?? {};
  return input?.file && start ? { path: input.file, line: start.line, column: start.column } : undefined;
}

export async function compile({ path, css, map, options }: Compiler.Input<Options>): Promise<Compiler.Output> {
  const key = JSON.stringify(options);
  if (!processors.has(key)) processors.set(key, await makeProcessor(options));
  const postcss = loadPostCSS();
  const parse = (await configOf(options.config)).parser ?? postcss.parse;
  const parsed = (): Node => inline(postcss, parse, css, path, new Set([path + ",,,"]));
  const sourceMap = map && { inline: false, annotation: false, absolute: true, sourcesContent: false, prev: false };
  const process = async (root: Node, from: string): Promise<Result> => processors.get(key)!.process(root, { from, to: from, map: sourceMap });
  const manifest = options.tailwind?.manifest;
  let result: Result;
  try {
    scans = true;
    const root = parsed();
    if (manifest && hasDirective(root)) [result] = await within(manifest, [], () => process(root, path));
    else {
      result = await process(root, path).catch((error: Error) => {
        if (!manifest || !/class does not exist/.test(error.message)) throw error;
        return withLayers(manifest, path, process, parsed());
      });
    }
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
