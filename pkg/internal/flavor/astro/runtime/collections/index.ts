// Runs the loaders and the schemas of an Astro project; see build.runLoaders.

import type { z as zod } from "astro/zod";
import { Fault, ask, askAndReport, fieldOf, importModule, isObject, page, type Schema, unpack } from "kastro:core";
import { imageMetadata } from "kastro:astro-dialect";
import { type Context, type Data, type Issue, inSite, invalid, issuesOf } from "./context";
import { Store, checkReferences, packed } from "./store";

interface Loader {
  name?: string;
  load?(context: Context): unknown;
  schema?: unknown;
  createSchema?(): Promise<{ schema: unknown }>;
}

interface Definition {
  loader?: Loader | (() => unknown);
  schema?: unknown;
}

/** The file of the entry that a schema is checking. Its images are found from there. */
let current = "";

function imageSchema(z: typeof zod): unknown {
  return z.string().transform((name, context) => {
    if (name === "" || /^[a-z]+:\/\//i.test(name as string)) return name;
    const picture = askAndReport("astro.picture", { from: current || "src/content.config", name: name as string });
    return picture.file ? imageMetadata(picture) : context.addIssue({ code: "custom", message: `cannot find the image ${name as string}` });
  });
}

async function schemaOf(name: string, { loader, schema: own }: Definition, schemas: number): Promise<Schema["~standard"]> {
  let schema = own ?? (loader as Loader).schema ?? (await (loader as Loader).createSchema?.())?.schema;
  if (typeof schema === "function" && !("~standard" in schema)) {
    const z = schemas < 0 ? undefined : ((await importModule(schemas)).z as typeof zod);
    schema = await schema({ image: () => z && imageSchema(z) });
  }
  const standard = (schema as Schema | undefined)?.["~standard"];
  if (schema && !standard) throw new Fault(`the schema of "${name}" is not one of zod's`, 'Write schema: z.object({ … }), with z from "astro/zod".');
  return standard;
}

function parser(collection: string, schema: Schema["~standard"]): Context["parseData"] {
  let last: Promise<unknown> = Promise.resolve();
  return ({ id, data, filePath = "" }) => {
    // One at a time, for the sake of `current`.
    const parsed = last.then(async () => {
      const file = (current = inSite(filePath));
      const outcome = schema ? await schema.validate(data) : { value: data, issues: undefined };
      if (outcome.issues) throw invalid(outcome.issues.map((issue) => ({ collection, id, file, message: issue.message, field: fieldOf(issue) })));
      return outcome.value as Data;
    });
    last = parsed.catch(() => {});
    return parsed;
  };
}

function logger(label: string): object {
  const warn = (message: unknown): number => page.warnings.push({ message: `${label}: ${String(message)}`, hint: "The loader says this.", stack: new Error().stack });
  return { label, warn, error: warn, info: (message: unknown) => console.log(`${label}:`, message), debug() {}, fork: logger };
}

function generateDigest(data: unknown): string {
  return ask("hash", typeof data === "string" ? data : (JSON.stringify(data) ?? ""));
}

async function renderMarkdown(text: string, { fileURL }: { fileURL?: URL } = {}): Promise<object> {
  const { html, headings, frontmatter } = askAndReport("astro.markdown", { text: String(text), from: fileURL && inSite(fileURL) });
  return { html, metadata: { headings, frontmatter: unpack(frontmatter, false) } };
}

/** Stores what a loader that is a plain function returns. */
async function storeAll(name: string, all: unknown, { store, parseData }: Context): Promise<void> {
  const hint = "Return a list of objects whose ids are strings, or an object whose keys are the ids.";
  if (!isObject(all)) throw new Fault(`the loader of "${name}" returned no entries`, hint);
  for (const [key, data] of Object.entries(all as Record<string, Data>)) {
    const id = Array.isArray(all) ? data?.id : key;
    if (typeof id !== "string" || !id) throw new Fault(`the loader of "${name}" returned an entry without an id`, hint);
    store.set({ id, data: await parseData({ id, data }) });
  }
}

async function run(name: string, definition: Definition | undefined, store: Store, schemas: number): Promise<void> {
  const loader = definition?.loader;
  if (typeof loader !== "function" && !loader?.load) {
    throw new Fault(`the collection "${name}" has no loader`, `Add one, with glob from "astro/loaders": loader: glob({ pattern: "**/*.{md,mdx}", base: "./src/content/${name}" }).`);
  }
  const folder = (path: string): URL => new URL(`file:///site/${path}`);
  const context = {
    collection: name,
    store,
    meta: new Map<string, string>(),
    logger: logger(loader.name ?? name),
    get config() {
      return { ...ask("astro.settings"), root: folder(""), srcDir: folder("src/"), publicDir: folder("public/") };
    },
    parseData: parser(name, await schemaOf(name, definition as Definition, schemas)),
    generateDigest,
    renderMarkdown,
  };
  await (typeof loader === "function" ? storeAll(name, await loader(), context) : loader.load?.(context));
}

export async function load({ collections }: { collections?: Record<string, Definition> }, schemas: number): Promise<object> {
  if (!isObject(collections)) throw new Fault("this file must export `collections`", "Write: export const collections = { blog: defineCollection({ loader, schema }) };");
  const stores = new Map<string, Store>();
  const issues: Issue[] = [];
  for (const [name, definition] of Object.entries(collections)) {
    const store = new Store();
    stores.set(name, store);
    await run(name, definition, store, schemas).catch((error: unknown) => {
      const found = issuesOf(error);
      if (!found) throw error;
      issues.push(...found);
    });
  }
  if (issues.length === 0) checkReferences(stores, issues);
  return { collections: Object.fromEntries([...stores].map(([name, store]) => [name, packed(name, store, issues)])), issues };
}
