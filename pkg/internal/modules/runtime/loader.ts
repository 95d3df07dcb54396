// Runs modules. Each page runs its modules afresh, so that it renders as if it
// were alone; only their compiled code is kept from page to page.

import type { Reader } from "./closures";
import { markdownModule } from "./content";
import { unpack } from "./data";
import { fontComponent, workerComponent } from "./fonts";
import { type Picture, imageComponent } from "./images";
import { type Extension, extend, nativeModule } from "./natives";
import { Fault, ask, onNewPass, page } from "./page";
import { env } from "./env";
import { useSheet } from "./sheets";
import { type Slot, captured } from "./slots";
import { inert } from "./standins";
import { missingGlobal, touch } from "./steps";

type Namespace = Record<string, unknown>;

interface Meta {
  url: string;
  env: object;
}

/** What a module hands over before it waits for its imports. */
interface Link {
  namespace: Namespace;
  /** For each export: a capture of `read`, or an import and the name in it. */
  sources: Record<string, number | [number, string?]>;
  read: Reader | undefined;
  stars: number[];
  bind: (imports: (Namespace | undefined)[]) => void;
}

type Body = (meta: Meta) => Generator<unknown, void> | Promise<void>;

/** See render.definition. */
type Definition =
  | { kind: "code"; base: number; url: string; imports: number[]; dynamic: boolean[]; body: Body }
  | { kind: "json" | "data" | "text" | "native" | "extension" | "image" | "font" | "worker"; text: string }
  | { kind: "sheet"; index: number; imports: number[]; named: boolean }
  | { kind: "package" | "markdown"; index: number };

interface Instance {
  namespace: Namespace;
  imports: (Instance | undefined)[];
  link?: Link;
  run: () => Promise<unknown> | undefined;
  started?: boolean;
  /** The lazily imported module that it was first run for. */
  lazy?: number | undefined;
  running?: Promise<unknown> | undefined;
  failure?: { error: unknown };
}

type PackageTable = (() => Promise<{ namespace: Namespace }>)[];

const definitions = new Map<number, Definition>();
let instances = new Map<number, Instance>();
let byNamespace = new WeakMap<object, Instance>();
let importsOf = new WeakMap<Meta, number[]>();
/** The namespaces of the packages that this page has loaded, to their numbers. */
export let packages = new Map<object, number>();
/** Packages that cannot even be loaded without a browser. */
export let browserPackages = new Set<number>();
let packageBundle: (() => PackageTable) | undefined;
let packageTable: PackageTable | undefined;
let defined: unknown;
let linked: Link;
let resume: Promise<void> | undefined;
let api: unknown;

onNewPass(() => {
  instances = new Map();
  byNamespace = new WeakMap();
  importsOf = new WeakMap();
  packages = new Map();
  browserPackages = new Set();
  packageTable = undefined;
});

/** Sets what the render form knows as $$k. */
export function serve(runtime: unknown): void {
  api = runtime;
}

/** Each script that Go loads is one call of this. */
export function define(factory: unknown): void {
  defined = factory;
}

export function link(namespace: Namespace, sources: Link["sources"], read: Reader | undefined, stars: number[], bind: Link["bind"]): unknown {
  linked = { namespace, sources, read, stars, bind };
  return resume;
}

function definition(id: number): Definition {
  let known = definitions.get(id);
  if (!known) {
    known = ask<Definition>("module", id);
    if (known.kind === "code") known.body = (defined as (api: unknown, base: number) => Body)(api, known.base);
    if (known.kind === "package") packageBundle ??= defined as () => PackageTable;
    if (known.kind === "extension") extend(known.text, defined as Extension);
    definitions.set(id, known);
  }
  return known;
}

function instantiate(id: number): Instance {
  let instance = instances.get(id);
  if (instance) return instance;
  const module = definition(id);
  const namespace = Object.create(null) as Namespace;
  const made: Instance = (instance = { namespace, imports: [], run: () => undefined });
  instances.set(id, made);
  switch (module.kind) {
    case "code":
      start(made, module);
      break;
    case "markdown":
      made.namespace = markdownModule(module.index);
      break;
    case "json":
    case "data":
      namespace.default = module.kind === "json" ? JSON.parse(module.text) : unpack(JSON.parse(module.text), false);
      if (!Array.isArray(namespace.default) && typeof namespace.default === "object") {
        Object.assign(namespace, namespace.default, { default: namespace.default });
      }
      break;
    case "text":
      namespace.default = module.text;
      break;
    case "image":
      namespace.default = imageComponent(JSON.parse(module.text) as Picture);
      break;
    case "font":
      namespace.default = fontComponent(...(JSON.parse(module.text) as Parameters<typeof fontComponent>));
      break;
    case "worker":
      namespace.default = workerComponent(module.text);
      break;
    case "native":
    case "extension":
      made.namespace = nativeModule(module.text);
      break;
    case "sheet":
      made.imports = module.imports.map(instantiate);
      made.run = () => {
        const sheet = useSheet(module.index, []);
        Object.assign(namespace, module.named && sheet, { default: sheet });
      };
      break;
    case "package":
      packages.set(namespace, module.index);
      made.run = () => loadPackage(namespace, module.index);
  }
  byNamespace.set(made.namespace, made);
  return instance;
}

/** Runs a module up to the point where it has published its exports. */
function start(instance: Instance, module: Extract<Definition, { kind: "code" }>): void {
  const meta: Meta = { url: module.url, env };
  importsOf.set(meta, module.imports);
  let proceed: () => void;
  resume = module.body.prototype ? undefined : new Promise((resolve) => (proceed = resolve));
  const body = module.body(meta);
  if (body instanceof Promise) {
    instance.run = () => (proceed(), body);
  } else {
    body.next();
    instance.run = () => void body.next();
  }
  const own = (instance.link = linked);
  instance.namespace = own.namespace;
  instance.imports = module.imports.map((id, i) => (id < 0 || module.dynamic[i] ? undefined : instantiate(id)));
  own.bind(instance.imports.map((imported) => imported?.namespace));
  addStars(instance);
}

function addStars({ link: own, imports }: Instance): void {
  if (!own) return;
  for (const star of own.stars) {
    const from = imports[star]?.namespace ?? {};
    for (const name of Object.keys(from)) {
      if (name === "default" || name in own.sources) continue;
      own.sources[name] = [star, name];
      Object.defineProperty(own.namespace, name, { enumerable: true, get: () => from[name] });
    }
  }
}

async function loadPackage(namespace: Namespace, index: number): Promise<void> {
  packageTable ??= (packageBundle as () => PackageTable)();
  try {
    const loaded = (await (packageTable[index] as PackageTable[number])()).namespace;
    for (const name of Object.keys(loaded)) Object.defineProperty(namespace, name, { enumerable: true, get: () => loaded[name] });
  } catch (error) {
    const what = missingGlobal(error);
    if (!what) throw error;
    browserPackages.add(index);
    Object.setPrototypeOf(namespace, inert(() => touch(`${what}, which this package needs,`)));
  }
}

/** Runs a module after its imports. It returns a promise only if something has to be awaited. */
function evaluate(instance: Instance, importers: Instance[]): Promise<unknown> | undefined {
  if (instance.failure) throw instance.failure.error;
  const { lazy } = page.context;
  if (instance.lazy !== undefined && instance.lazy !== lazy && page.later.some((step) => step.context.lazy === instance.lazy)) {
    throw new Fault(
      "two import() calls in the browser lead to one module, and what the first loads has statements that act on the browser",
      "Import the shared module from the page as well, or move those statements into a function.",
    );
  }
  if (instance.started) return importers.includes(instance) ? undefined : instance.running;
  instance.started = true;
  instance.lazy = lazy;
  const chain = [...importers, instance];
  const from = (first: number): Promise<unknown> | undefined => {
    for (let i = first; i < instance.imports.length; i++) {
      const imported = instance.imports[i];
      const running = imported && evaluate(imported, chain);
      if (running) return running.then(() => from(i + 1));
    }
    addStars(instance);
    return instance.run();
  };
  try {
    return (instance.running = from(0));
  } catch (error) {
    instance.failure = { error };
    throw error;
  }
}

export async function importModule(id: number): Promise<Namespace> {
  const instance = instantiate(id);
  await evaluate(instance, []);
  return instance.namespace;
}

/** Runs one of Kastro's own modules, none of which awaits. */
export function requireModule(id: number): Namespace {
  const instance = instantiate(id);
  void evaluate(instance, []);
  return instance.namespace;
}

/**
 * Runs a module that the page's script imports on demand. Its steps, and those of
 * the modules that only it imports, are for the moment when that happens.
 */
export async function importLazily(id: number): Promise<Namespace> {
  page.context = { ...page.context, lazy: id };
  return importModule(id);
}

/** What `import()` becomes. */
export function load(meta?: Meta, index = 0): Promise<Namespace> {
  const id = meta && importsOf.get(meta)?.[index];
  if (id === undefined || id < 0) {
    if (page.open.length > 0 && id !== undefined) touch("the module that this imports");
    throw new Fault("import() needs the fixed path of a file or a package at build time", "Write the path as a plain string.");
  }
  return importModule(id);
}

export function isNamespace(object: object): boolean {
  return byNamespace.has(object);
}

/** Returns the variable behind an export of the site's own code, or the package that it is from. */
export function exported(namespace: object, name: string): Slot | undefined {
  const index = packages.get(namespace);
  if (index !== undefined) return { value: PackageExport.of(index, name) };
  const instance = byNamespace.get(namespace);
  const source = instance?.link?.sources[name];
  if (!instance?.link || source === undefined) return undefined;
  if (typeof source === "number") return captured(instance.link, source);
  const from = instance.imports[source[0]]?.namespace;
  if (!from || source[1] === undefined) return { value: from };
  return exported(from, source[1]) ?? { value: from[source[1]] };
}

/** An export of a package. The script imports it, so its value at build time does not matter. */
export class PackageExport {
  static #known = new Map<string, PackageExport>();

  private constructor(
    public index: number,
    public name: string,
  ) {}

  static of(index: number, name: string): PackageExport {
    const key = `${index} ${name}`;
    const known = PackageExport.#known.get(key) ?? new PackageExport(index, name);
    PackageExport.#known.set(key, known);
    return known;
  }
}
