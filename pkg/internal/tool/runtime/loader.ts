// Node's module loader. Go finds each file and makes CommonJS of it; see modules.go.

import { Fault, log } from "./faults";
import { ask } from "./host";

type Exports = Record<string, unknown>;
type Factory = (this: unknown, ...variables: unknown[]) => unknown;

interface Module {
  filename: string;
  exports: Exports;
  parent: Module | undefined;
  esm: boolean;
  /** What an ES module sees of one that is CommonJS. */
  namespace?: Exports;
}

interface ModuleInfo {
  converted: boolean;
  esm: boolean;
  awaits: boolean;
}

/** Imports from here start at the site's root. */
export const ROOT = "/site/package.json";

const modules = new Map<string, Module>();
/** Those that threw as they loaded, for an error to name. */
const failed = new Map<string, Module>();
const factories = new Map<string, ModuleInfo & { factory: Factory }>();
const found = new Map<string, string>();
const provided = new Map<string, unknown>();
let defined: Factory;

/** Takes the function of the module that Go is loading. */
export function define(factory: Factory): void {
  defined = factory;
}

/** Puts a value in the place of a package, by its name, or of a module, by its path. */
export function provide(name: string, exports: unknown): void {
  provided.set(name, exports);
}

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/"));
const isInstalled = (path: string): boolean => path.includes("/node_modules/");
const pathOf = (url: string | URL): string => (String(url).startsWith("file:") ? decodeURIComponent(new URL(url).pathname) : String(url));
const urlOf = (path: string): string => "file://" + encodeURI(path).replace(/[?#]/g, encodeURIComponent);
const packageOf = (specifier: string): string => /^(@[^/]+\/)?[^/]*/.exec(specifier)![0];

/** Returns the way by which a module came to be loaded: "postcss.config.js → cssnano → svgo". */
function chainOf(module: Module | undefined): string {
  const names: string[] = [];
  for (; module; module = module.parent) {
    const path = module.filename;
    if (path.startsWith("/") && path !== ROOT && !path.endsWith("/_")) names.unshift(isInstalled(path) ? packageOf(path.split("/node_modules/").at(-1)!) : path.replace("/site/", ""));
  }
  return [...new Set(names)].join(" → ");
}

function refuse(what: string, by: Module | undefined): never {
  const hint = `It is loaded through ${chainOf(by)}. Kastro runs JavaScript and WebAssembly, and no other programs: use a package that is made of those.`;
  throw (log.refusal = new Fault(`${chainOf(by).split(" → ").at(-1)} needs ${what}, which the build does not have`, hint));
}

/** Adds the chain of imports to the engine's error for a function of Node's that it lacks. */
export function withChain(thrown: unknown): unknown {
  const { code, message, stack } = Object(thrown) as Error & { code?: string };
  const caller = /\((\/.*?)(?:\?converted)?:\d+/.exec(stack ?? "")?.[1];
  if (code !== "ERR_NODE_UNSUPPORTED" || !caller) return thrown;
  const chain = chainOf(modules.get(caller) ?? failed.get(caller));
  return Object.assign(new Fault(message.replace("the code", chain.split(" → ").at(-1)!), `It is loaded through ${chain}. Use a package that does without.`), { stack });
}

function notFound(specifier: string, by: Module): Fault {
  const name = packageOf(specifier);
  let fault: Fault;
  if (/^[./]/.test(specifier)) {
    fault = new Fault(`cannot find "${specifier}"`, isInstalled(by.filename) ? `It is needed by ${chainOf(by)}. Install the packages again.` : "Check the path, which starts at this file's folder.");
  } else if (name !== specifier && ask<string>("import", { specifier: name, from: by.filename })) {
    fault = new Fault(`cannot find "${specifier}"`, `The package ${name} has no such file. Check the path, and its version.`);
  } else {
    fault = new Fault(`cannot find the package ${name}`, `${isInstalled(by.filename) ? `It is needed by ${chainOf(by)}. ` : ""}Install it: npm install -D ${name}`);
  }
  return Object.assign(fault, { code: "MODULE_NOT_FOUND" });
}

const NODE = /^(node:.*|(assert|async_hooks|buffer|child_process|cluster|constants|crypto|dgram|dns|events|http2?|https|inspector|module|net|os|perf_hooks|process|readline|repl|stream|tls|tty|util|v8|vm|worker_threads|zlib)(\/[a-z]+)?)$/;

function resolve(specifier: string, by: Module, require: boolean): string {
  if (provided.has(specifier)) return specifier;
  if (by.filename.startsWith("kastro:") && specifier.startsWith("./")) return `kastro:${specifier.slice(2)}.ts`;
  if (NODE.test(specifier)) return "node:" + specifier.replace("node:", "");
  const from = by.filename.startsWith("/") ? by.filename : ROOT;
  const key = `${require} ${folderOf(from)} ${specifier}`;
  const path = found.get(key) ?? ask<string>("import", { specifier: pathOf(specifier), from, require });
  found.set(key, path);
  if (!path && specifier.endsWith(".node")) refuse("a native addon", by);
  if (!path) throw notFound(specifier, by);
  return path;
}

/** Packages often import what they never use, so a module that the engine lacks fails only when it is called. */
function nodeModule(name: string, by: Module): Exports {
  let exports: Exports;
  try {
    exports = __engine.node(name).default as Exports;
  } catch {
    const fail = (): never => refuse(name, by);
    const anything: object = new Proxy(function () {}, {
      get: (target, key) => (key === "prototype" ? target.prototype : typeof key === "symbol" || key === "then" || key === "__esModule" ? undefined : anything),
      apply: fail,
      construct: fail,
    });
    exports = Object.create(anything) as Exports;
  }
  if (name !== "node:module") return exports;
  return Object.create(exports, { createRequire: { value: (from: string | URL) => requireFor(at(pathOf(from), by)), enumerable: true } }) as Exports;
}

/** Returns a place to import from. */
const at = (filename: string, parent?: Module): Module => ({ filename: filename.endsWith("/") ? filename + "index.js" : filename, exports: {}, parent, esm: false });

/** Thrown through the modules that import one with a top-level await. They run again when it is done. */
class Waiting extends Fault {
  done: Promise<unknown>;

  constructor(module: Module, done: Promise<unknown>) {
    super(`${chainOf(module)} has a top-level await, so it cannot be required`, "Load it with import.");
    this.done = done;
  }
}

function instantiate(path: string, by: Module): Module {
  let module = modules.get(path);
  if (module) return module;
  if (provided.has(path)) return { ...at(path), exports: provided.get(path) as Exports };
  if (path.startsWith("node:")) return { ...at(path), exports: nodeModule(path, by) };
  if (path.endsWith(".node")) refuse("a native addon", by);
  if (!factories.has(path)) factories.set(path, { ...ask<ModuleInfo>("module", path), factory: defined });
  const { factory, converted, esm, awaits } = factories.get(path)!;
  modules.set(path, (module = { filename: path, exports: {}, parent: by, esm }));
  const self = module;
  const forget = (error: unknown): never => {
    modules.delete(path);
    failed.set(path, self);
    throw error;
  };
  const meta = { url: urlOf(path), filename: path, dirname: folderOf(path), resolve: (specifier: string) => urlOf(resolve(specifier, self, false)) };
  const require = requireFor(module);
  const importLater = (specifier: string): unknown => importFrom(String(specifier), self);
  const importNow = (specifier: string): unknown => {
    const target = instantiate(resolve(specifier, self, false), self);
    // The site's own code is written for a bundler, which takes `exports.default` for the default export.
    return isInstalled(path) ? namespaceOf(target) : target.exports;
  };
  let result: unknown;
  try {
    result = factory(module.exports, converted ? importNow : require, module, path, folderOf(path), meta, importLater, require);
  } catch (error) {
    forget(error);
  }
  if (awaits) throw new Waiting(module, (result as Promise<unknown>).catch(forget));
  return module;
}

function namespaceOf(module: Module): Exports {
  if (module.esm) return module.exports;
  if (module.namespace) return module.namespace;
  const { exports } = module;
  const namespace = Object.create(Object.getPrototypeOf(Object(exports)) as object | null, { __esModule: { value: true }, default: { value: exports, enumerable: true } }) as Exports;
  for (const key of Object.getOwnPropertyNames(Object(exports))) {
    if (!Object.hasOwn(namespace, key)) Object.defineProperty(namespace, key, { get: () => exports[key], enumerable: true });
  }
  return (module.namespace = namespace);
}

function requireFor(by: Module): (specifier: string) => unknown {
  function require(specifier: string): unknown {
    const { exports, esm } = instantiate(resolve(specifier, by, true), by);
    if (esm && "module.exports" in exports) return exports["module.exports"];
    // Tailwind's loader lets a config call what it requires from an ES module.
    const isCallable = esm && typeof exports.default === "function" && !isInstalled(by.filename);
    return isCallable ? new Proxy(exports.default as Exports, { get: (target, key: string) => (key in exports ? exports : target)[key] }) : exports;
  }
  const find = (specifier: string, options?: { paths?: string[] }): string => resolve(specifier, options?.paths?.[0] ? at(options.paths[0] + "/", by) : by, true);
  return Object.assign(require, { resolve: find, cache: {}, extensions: {} });
}

async function importFrom(specifier: string, by: Module): Promise<Exports> {
  for (;;) {
    try {
      return namespaceOf(instantiate(resolve(specifier, by, false), by));
    } catch (error) {
      // Waiting for one module may show that it waits for another.
      for (let next = error; next !== undefined; ) {
        if (!(next instanceof Waiting)) throw next;
        next = await next.done.then(() => undefined, (reason: unknown) => reason);
      }
    }
  }
}

/** Imports a module as the file with a path would. The name "_" stands for any file in its folder. */
export const load = <T>(specifier: string, from = ROOT): Promise<T> => importFrom(specifier, at(from)) as Promise<T>;

/** The same, by the rules of require. */
export const loadSync = <T>(specifier: string, from = ROOT): T => requireFor(at(from))(specifier) as T;

/** Runs the tool's own module. */
export const adapter = (): Exports => instantiate("kastro:adapter.ts", at(ROOT)).exports;
