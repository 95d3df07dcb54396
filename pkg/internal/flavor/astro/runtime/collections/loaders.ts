// astro/loaders. Go finds and parses the files, and their bodies stay there.

import { Fault, askAndReport, page, unpack } from "kastro:core";
import { type Lazy, withDocument } from "kastro:astro-dialect";
import { type Context, type Data, type Issue, type Stored, inSite, invalid, issuesOf } from "./context";

interface Loader {
  name: string;
  load(context: Context): Promise<void>;
}

interface GlobOptions {
  pattern: string | string[];
  base?: string | URL;
  generateId?: (options: { entry: string; base: URL; data: Data }) => unknown;
  retainBody?: boolean;
}

/** Checks and stores entries one by one, and then throws what was wrong with any. */
async function fill<T>(context: Context, stack: string | undefined, items: T[], make: (item: T) => [entry: Stored, within?: string[]] | undefined): Promise<void> {
  const issues: Issue[] = [];
  const { store } = context;
  for (let i = 0; i < items.length; i++) {
    const [entry, within = []] = make(items[i] as T) ?? [];
    if (!entry) continue;
    const { id, data, filePath = "" } = entry;
    try {
      entry.data = await context.parseData({ id, data, filePath: "/site/" + filePath });
    } catch (error) {
      const found = issuesOf(error);
      if (!found) throw error;
      issues.push(...found.map((issue) => ({ ...issue, within })));
      continue;
    }
    const first = store.get(id);
    if (first) {
      const message = `${first.filePath} and ${filePath} both have the id "${id}", and only the last is kept`;
      page.warnings.push({ message, hint: "Give each entry its own id, or its own `slug`.", stack });
    }
    store.set(entry);
  }
  if (issues.length > 0) throw invalid(issues);
}

export function glob({ pattern, base = ".", generateId, retainBody = true }: GlobOptions): Loader {
  const { stack } = new Error();
  const patterns = [pattern].flat();
  if (patterns.some((one) => typeof one !== "string")) throw new Fault("glob needs a pattern", 'Write glob({ pattern: "**/*.md", base: "./src/content/blog" }).');
  const warn = (message: string, hint: string): undefined => void page.warnings.push({ message, hint, stack });
  const entryOf = (context: Context, found: Bridge.FoundFile): [Stored] | undefined => {
    if (found.data === undefined) return warn(`${found.file} is left out, since it is no content`, "Kastro reads Markdown, MDX, JSON, YAML and TOML. Narrow the pattern to those.");
    const data = (unpack(found.data, false) ?? {}) as Data;
    const id = String(generateId ? generateId({ entry: found.name, base: new URL(`${inSite(base)}/`, "file:///site/"), data }) : data.slug || found.id);
    const entry: Stored = { id, data, filePath: found.file };
    if (!found.document) return [Object.assign(entry, { digest: context.generateDigest(data) })];
    if (found.mdx) entry.deferredRender = true;
    const lazy: Lazy[] = found.mdx ? ["body", "digest"] : ["body", "digest", "rendered"];
    return [withDocument(entry, found.document, retainBody ? lazy : lazy.slice(1))];
  };
  return {
    name: "glob-loader",
    async load(context) {
      const files = askAndReport("astro.glob", { base: inSite(base), patterns }, stack) ?? [];
      if (files.length === 0) warn(`no file in ${inSite(base)} matches ${patterns.join(", ")}`, "The base starts at the project's folder, and the pattern at the base.");
      await fill(context, stack, files, (found) => entryOf(context, found));
    },
  };
}

export function file(name: string, { parser }: { parser?: (text: string) => unknown } = {}): Loader {
  const { stack } = new Error();
  const filePath = inSite(name);
  const fault = (message: string, hint: string): Fault => Object.assign(new Fault(message, hint), { stack });
  if (!parser && !/\.(json|ya?ml|toml)$/.test(name)) throw fault(`there is no parser for ${name}`, "Give one: file(name, { parser: (text) => … }). JSON, YAML and TOML need none.");
  return {
    name: "file-loader",
    async load(context) {
      const fs = __engine.node("node:fs") as { existsSync(file: string): boolean; readFileSync(file: string, as: "utf8"): string };
      if (!filePath.startsWith("../") && !fs.existsSync(filePath)) throw fault(`cannot find ${name}`, "Give the path of one file, from the project's folder.");
      const all = await (parser ? parser(fs.readFileSync(filePath, "utf8")) : unpack(askAndReport("astro.data", filePath), false));
      if (typeof all !== "object" || !all) throw fault(`${name} holds neither a list nor an object`, "Write a list of entries with ids, or an object whose keys are the ids.");
      const items = Object.entries(all as Record<string, Data>).filter(([key]) => key !== "$schema");
      await fill(context, stack, items, ([key, data]) => {
        const id = Array.isArray(all) ? (data?.id ?? data?.slug ?? "") : key;
        if (id === "") throw invalid([{ collection: context.collection, id, file: filePath, within: [key], message: "this entry has no id", hint: "Give it an `id` or a `slug`." }]);
        return [{ id: String(id as string), data, filePath }, [key]];
      });
    },
  };
}
