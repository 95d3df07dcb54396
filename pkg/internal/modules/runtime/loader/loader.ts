// Runs modules. Each page has instances of its own, so that it renders as if it were
// alone. ../reuse spares most pages the work.

import { journal } from "../journal/journal";
import { Fault, ask, page, recorder } from "../page";
import type { Reader } from "../values/closures";
import { env } from "../values/env";
import { type Body, type Definition, type Instance, type Meta, type Namespace, type Sources, addInstance, instances } from "../values/instances";
import { type Package, packageOf } from "../values/packages";
import { touch } from "../values/step";
import { type Bundle, addPackage, evaluatePackage } from "./package-loader";

/** Hands a module the namespaces of its imports. */
type Bind = (imports: (Namespace | undefined)[]) => void;

const definitions: Definition[] = [];
const importsOf = new WeakMap<Meta, number[]>();
let defined: unknown;
/** The module that is about to call `link`, what it then waits for, and what it has handed over. */
let starting: Instance;
let resume: Promise<void> | undefined;
let bindImports: Bind;
let api: unknown;
let formats: Formats;

/** What the loader leaves to others: the modules that are neither code nor packages. */
export interface Formats {
  namespaceOf(module: Definition, id: number): Namespace;
  /** Does what a module does when its turn comes. */
  evaluate(module: Definition, namespace: Namespace): void;
}

/** Sets what the render form knows as $$k, and the formats. */
export function serve(runtime: unknown, others: Formats): void {
  api = runtime;
  formats = others;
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

/** Returns the script of a native module, if it has one. */
export const loadNative = (name: string): unknown => (ask("native", name) ? defined : undefined);

function learn(id: number): Definition {
  const module = ask("module", id) as Definition;
  if (module.kind === "code") module.body = definedBody(module.base);
  return (definitions[id] = module);
}

function instantiate(id: number): Instance {
  const module = definitions[id] ?? learn(id);
  const known = instances.get(id);
  if (recorder && !known?.isKept) recorder.noteModule(id, known !== undefined);
  if (known) return known;
  const made = { module } as Instance;
  addInstance(id, made);
  if (module.kind === "code") start(made, module);
  else if (module.kind === "package") made.namespace = addPackage(module.info, (variant) => (ask(variant), defined as Bundle)).namespace;
  else made.namespace = formats.namespaceOf(module, id);
  if (module.kind === "sheet" && module.imports.length > 0) made.imports = module.imports.map(instantiate);
  return made;
}

/** Runs a module up to the point where it has published its exports. */
function start(instance: Instance, module: Extract<Definition, { kind: "code" }>): void {
  const { imports: ids, dynamic } = module;
  const body = journal ? (module.journaled ??= (ask("journaled", module.id), definedBody(module.base))) : module.body;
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
  instance.rest = undefined;
  if (typeof rest === "function") return rest();
  if (rest) rest.next();
  else if (module.kind === "package") return evaluatePackage(packageOf(instance.namespace) as Package, false);
  else formats.evaluate(module, instance.namespace);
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
    throw new Fault("import() needs the fixed path of a file or a package at build time", "Write it as a string, or with a fixed folder and extension: import(`./photos/${name}.jpg`). For any other set of files, use import.meta.glob.");
  }
  return importModule(id);
}
