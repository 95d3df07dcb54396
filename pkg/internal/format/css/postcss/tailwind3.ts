// What Tailwind 3 needs beyond being a plugin.

import { ask, find, loadSync, provide, read, warn } from "kastro:tool";
import { inline } from "./imports";
import { loadPostCSS, type Node, type Result } from "./package";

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
export function hookTailwind(manifest: string | undefined): void {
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

type Process = (root: Node, from: string) => Promise<Result>;

const LAYERS = "/site/kastro:layers.css";
let lent: { key: string; contexts: Contexts } | undefined;

/** Many sites count on that sharing, and @apply a class from the @layer of another sheet. This runs a sheet with all the site's layers. */
async function withLayers(manifest: string, path: string, process: Process, sheet: Node): Promise<Result> {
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

/** Takes a sheet through plugins among which Tailwind may be. */
export async function runTailwind(manifest: string, path: string, process: Process, parse: () => Node): Promise<Result> {
  scans = true;
  const root = parse();
  if (hasDirective(root)) return (await within(manifest, [], () => process(root, path)))[0];
  return process(root, path).catch((error: Error) => {
    if (!/class does not exist/.test(error.message)) throw error;
    return withLayers(manifest, path, process, parse());
  });
}
