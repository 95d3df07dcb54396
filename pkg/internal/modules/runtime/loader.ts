// Runs modules. Each page runs its modules afresh, so that it renders as if it
// were alone; only their compiled code is kept from page to page.

import type { Reader } from "./closures";
import { markdownModule } from "./content";
import { unpack } from "./data";
import { fontComponent, workerComponent } from "./fonts";
import { type Picture, imageComponent } from "./images";
import { journal } from "./journal";
import { type Extension, extend, nativeModule } from "./natives";
import { type Package, PackageExport, type PackageInfo, addPackage, evaluatePackage, packageOf } from "./packages";
import { Fault, ask, onNewPass, page } from "./page";
import { env } from "./env";
import { useSheet } from "./sheets";
import { type Slot, captured } from "./slots";
import { touch } from "./steps";

type Namespace = Record<string, unknown>;

interface Meta {
  url: string;
  env: object;
}

/** For each export: a capture of the module's reader, or an import and the name in it. */
type Sources = Record<string, number | [number, string?]>;

/** Hands a module the namespaces of its imports. */
type Bind = (imports: (Namespace | undefined)[]) => void;

type Body = (meta: Meta) => Generator<unknown, void> | Promise<void>;

/** See render.definition. */
type Definition =
  | { kind: "code"; id: number; base: number; url: string; imports: number[]; dynamic: boolean[]; bare: boolean[]; body: Body; journaled?: Body }
  | { kind: "json" | "data" | "text" | "native" | "extension" | "image" | "font" | "worker"; text: string }
  | { kind: "sheet"; index: number; imports: number[]; named: boolean }
  | { kind: "package"; info: PackageInfo }
  | { kind: "markdown"; index: number };

/** A definition, and its instance if this page has one. */
type Module = Definition & { instance?: Instance | undefined };

interface Instance {
  module: Module;
  namespace: Namespace;
  imports?: (Instance | undefined)[];
  sources?: Sources;
  read?: Reader | undefined;
  /** The imports whose exports are all its own too. */
  stars?: number[];
  /** Its code, which waits for its imports to have run. */
  rest?: Iterator<unknown> | (() => Promise<void>);
  /** What it was first run for: a module, or null. */
  importer?: Instance | null;
  /** The lazily imported module that it was first run for. */
  lazy?: number;
  running?: Promise<unknown>;
  failure?: { error: unknown };
}

const definitions: Module[] = [];
let instances: Instance[] = [];
/** Made when it is first needed, which on most pages is never. */
let byNamespace: Map<object, Instance> | undefined;
const importsOf = new WeakMap<Meta, number[]>();
let defined: unknown;
/** The module that is about to call `link`, what it then waits for, and what it has handed over. */
let starting: Instance;
let resume: Promise<void> | undefined;
let bindImports: Bind;
let api: unknown;

onNewPass(() => {
  for (let i = 0; i < instances.length; i++) (instances[i] as Instance).module.instance = undefined;
  instances = [];
  byNamespace = undefined;
});

/** Sets what the render form knows as $$k. */
export function serve(runtime: unknown): void {
  api = runtime;
}

/** Each script that Go loads is one call of this. */
export function define(factory: unknown): void {
  defined = factory;
}

/** A module calls this before it waits for its imports. Its sources and stars are the same on every page. */
export function link(namespace: Namespace, sources: Sources, read: Reader | undefined, stars: number[], bind: Bind): unknown {
  starting.namespace = namespace;
  starting.sources = stars.length > 0 ? Object.assign(Object.create(null) as Sources, sources) : sources;
  starting.read = read;
  if (stars.length > 0) starting.stars = stars;
  bindImports = bind;
  return resume;
}

const definedBody = (base: number): Body => (defined as (api: unknown, base: number) => Body)(api, base);

/** Has Go load a script, and returns what that defines. */
function loadScript<T>(question: string, subject: string | number): T {
  ask(question, subject);
  return defined as T;
}

function learn(id: number): Module {
  const module = ask<Definition>("module", id);
  if (module.kind === "code") module.body = definedBody(module.base);
  if (module.kind === "extension") extend(module.text, defined as Extension);
  return (definitions[id] = module);
}

function instantiate(id: number): Instance {
  const module = definitions[id] ?? learn(id);
  if (module.instance) return module.instance;
  const made = (module.instance = { module } as Instance);
  instances.push(made);
  if (module.kind === "code") start(made, module);
  else made.namespace = namespaceOf(module);
  if (module.kind === "sheet" && module.imports.length > 0) made.imports = module.imports.map(instantiate);
  byNamespace?.set(made.namespace, made);
  return made;
}

function namespaceOf(module: Definition): Namespace {
  if (module.kind === "native" || module.kind === "extension") return nativeModule(module.text);
  if (module.kind === "markdown") return markdownModule(module.index);
  if (module.kind === "package") return addPackage(module.info, (variant) => loadScript(variant, "")).namespace;
  const namespace = Object.create(null) as Namespace;
  switch (module.kind) {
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
  }
  return namespace;
}

/** Runs a module up to the point where it has published its exports. */
function start(instance: Instance, module: Extract<Definition, { kind: "code" }>): void {
  const { imports: ids, dynamic } = module;
  const body = journal ? (module.journaled ??= (loadScript("journaled", module.id), definedBody(module.base))) : module.body;
  const meta: Meta = { url: module.url, env };
  starting = instance;
  if (body.prototype) {
    resume = undefined;
    (instance.rest = body(meta) as Iterator<unknown>).next();
  } else {
    let proceed: () => void;
    resume = new Promise((resolve) => (proceed = resolve));
    const done = body(meta) as Promise<void>;
    instance.rest = () => (proceed(), done);
  }
  if (ids.length === 0) return;
  const bind = bindImports;
  const imports: (Instance | undefined)[] = (instance.imports = []);
  const namespaces: (Namespace | undefined)[] = [];
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i] as number;
    if (dynamic[i]) importsOf.set(meta, ids);
    namespaces[i] = (imports[i] = id < 0 || dynamic[i] ? undefined : instantiate(id))?.namespace;
  }
  bind(namespaces);
  if (instance.stars) addStars(instance);
}

function addStars({ namespace, sources = {}, stars = [], imports }: Instance): void {
  for (const star of stars) {
    const from = imports?.[star]?.namespace ?? {};
    for (const name of Object.keys(from)) {
      if (name === "default" || name in sources) continue;
      sources[name] = [star, name];
      Object.defineProperty(namespace, name, { enumerable: true, get: () => from[name] });
    }
  }
}

/** Runs a module after its imports. It returns a promise only if something has to be awaited. */
function evaluate(instance: Instance, importer: Instance | null): Promise<unknown> | undefined {
  if (instance.failure) throw instance.failure.error;
  const { lazy } = page.context;
  if (instance.lazy !== undefined && instance.lazy !== lazy && page.later.some((step) => step.context.lazy === instance.lazy)) {
    throw new Fault(
      "two import() calls in the browser lead to one module, and what the first loads has statements that act on the browser",
      "Import the shared module from the page as well, or move those statements into a function.",
    );
  }
  if (instance.importer !== undefined) return instance.running && !isImportedBy(importer, instance) ? instance.running : undefined;
  instance.importer = importer;
  if (lazy !== undefined) instance.lazy = lazy;
  try {
    const running = runFrom(instance, 0);
    return running && (instance.running = running);
  } catch (error) {
    instance.failure = { error };
    throw error;
  }
}

function isImportedBy(instance: Instance | null | undefined, other: Instance): boolean {
  return !!instance && (instance === other || isImportedBy(instance.importer, other));
}

/** Runs a module's imports from one of them on, and then the module. */
function runFrom(instance: Instance, first: number): Promise<unknown> | undefined {
  const { module, imports, rest } = instance;
  for (let i = first; imports && i < imports.length; i++) {
    const imported = imports[i];
    const target = imported?.module.kind === "package" ? packageOf(imported.namespace) : undefined;
    const running = target ? evaluatePackage(target, module.kind === "code" && !!module.bare[i]) : imported && evaluate(imported, instance);
    if (running) return running.then(() => runFrom(instance, i + 1));
  }
  if (instance.stars) addStars(instance);
  if (typeof rest === "function") return rest();
  if (rest) rest.next();
  else if (module.kind === "package") return evaluatePackage(packageOf(instance.namespace) as Package, false);
  else if (module.kind === "sheet") {
    const sheet = useSheet(module.index);
    if (module.named) Object.assign(instance.namespace, sheet);
    instance.namespace.default = sheet;
  }
  return undefined;
}

export async function importModule(id: number): Promise<Namespace> {
  const instance = instantiate(id);
  await evaluate(instance, null);
  return instance.namespace;
}

/** Runs one of Kastro's own modules, none of which awaits. */
export function requireModule(id: number): Namespace {
  const instance = instantiate(id);
  void evaluate(instance, null);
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

function instanceOf(namespace: object): Instance | undefined {
  if (!byNamespace) {
    byNamespace = new Map();
    for (const instance of instances) byNamespace.set(instance.namespace, instance);
  }
  return byNamespace.get(namespace);
}

export function isNamespace(object: object): boolean {
  return !!instanceOf(object);
}

/** Returns the variable behind an export of the site's own code, or the package that it is from. */
export function exported(namespace: object, name: string): Slot | undefined {
  const target = packageOf(namespace);
  if (target) return { value: PackageExport.of(target.info.index, name) };
  const instance = instanceOf(namespace);
  const source = instance?.sources?.[name];
  if (!instance || source === undefined) return undefined;
  if (typeof source === "number") return captured({ read: instance.read }, source);
  const from = instance.imports?.[source[0]]?.namespace;
  if (!from || source[1] === undefined) return { value: from };
  return exported(from, source[1]) ?? { value: from[source[1]] };
}
