// npm packages and CommonJS files. One is loaded when the build first uses an export, so
// a package that only handlers use never runs here.

import { OwnProxy, proxies } from "./closures";
import { Operation, journal } from "./journal";
import { perform } from "./operations";
import { isObject, onNewPass, page } from "./page";
import { missingGlobal, touch } from "./steps";
import { noteBrowserProbe } from "./volatile";

type Namespace = Record<string, unknown>;
type Loader = () => { namespace: Namespace } | Promise<{ namespace: Namespace }>;
type Bundle = (need: object, peek: object) => Loader[];
/** The questions for bundle.Packages and bundle.BrowserBuilds. */
type Variant = "packages" | "browserBuilds";

/** See bundle.Traits. */
export interface PackageInfo {
  index: number;
  name: string;
  awaits: boolean;
  browserOnly: boolean;
  hasBrowserBuild: boolean;
  nodeModules: string[];
  imports: number[];
  related: number[];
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

/** Unlike instanceof, this asks no proxy for its prototype. */
export const isPackageExport = (value: unknown): value is PackageExport => !proxies.has(value as object) && value instanceof PackageExport;

export class Package {
  exports: Namespace | undefined;
  variant: Variant | undefined;
  /** What it needs that only a browser has. */
  needs: string | undefined;
  failure: { error: unknown } | undefined;
  /** The site's code has read one of its exports. */
  isUsed = false;
  /** Some module imports it for its effects alone. */
  isBare = false;
  /** While it loaded, it looked for a browser, changed the platform's objects, or changed what the script uses. */
  probed = false;
  patched = false;
  changedScriptState = false;
  /** The module that the script imports on demand, if that is what leads to it. */
  lazy: number | undefined;
  waiting: ((exports: unknown[]) => void)[] = [];

  namespace: Namespace = new OwnProxy(Object.create(null) as Namespace, {
    // `await` asks every value for its `then`.
    get: (_, key) => (typeof key === "symbol" || key === "then" ? undefined : this.#use()[key]),
    has: (_, key) => key in this.#use(),
    ownKeys: () => Object.keys(this.#use()),
    getOwnPropertyDescriptor: (_, key) =>
      typeof key === "string" && key in this.#use() ? { get: () => this.#use()[key], enumerable: true, configurable: true } : undefined,
    set: () => false,
  });

  constructor(public info: PackageInfo) {}

  get isTried(): boolean {
    return !!(this.exports ?? this.needs ?? this.failure);
  }

  #use(): Namespace {
    if (!this.isTried) void load(this);
    if (this.failure) throw this.failure.error;
    this.isUsed = true;
    return this.exports ?? touch(this.needs as string);
  }
}

/** The packages that this page imports, by their numbers and by their namespaces. */
const byIndex = new Map<number, Package>();
const byNamespace = new Map<object, Package>();
/** Those whose turn to run has come, in that order. */
let order: Package[] = [];
let fetchBundle: (variant: Variant) => Bundle;
const bundles: Partial<Record<Variant, Bundle>> = {};
let loaders: Partial<Record<Variant, Loader[]>> = {};
/** The packages whose usual build has failed on an earlier pass over this page. */
const needsNode = new Set<number>();
let exportNames: Map<unknown, PackageExport> | undefined;
/** How many properties of the platform's objects packages have changed as they loaded. */
export let patches = 0;

onNewPass(() => {
  if (byIndex.size === 0) return;
  byIndex.clear();
  byNamespace.clear();
  order = [];
  patches = 0;
  loaders = {};
  exportNames = undefined;
});

export function forgetBrowserBuilds(): void {
  needsNode.clear();
}

/** `fetch` has Go load a bundle. It is called when the first package from that is needed. */
export function addPackage(info: PackageInfo, fetch: typeof fetchBundle): Package {
  const added = new Package(info);
  byIndex.set(info.index, added);
  byNamespace.set(added.namespace, added);
  fetchBundle = fetch;
  return added;
}

export const packageOf = (namespace: unknown): Package | undefined => byNamespace.get(namespace as object);

/** The package that is loading. */
let loading: Package | undefined;

function noteProbe(): void {
  if (loading) loading.probed = true;
  else noteBrowserProbe();
}

/** See bundle/probes.go. */
const probes = (absent: (name: string) => unknown): object =>
  new OwnProxy(Object.create(null) as object, {
    get: (_, name: string) => (name in globalThis ? Reflect.get(globalThis, name) : (noteProbe(), absent(name))),
    set: (_, name, value) => Reflect.set(globalThis, name, value),
    deleteProperty: (_, name) => Reflect.deleteProperty(globalThis, name),
  });
const peek = probes(() => undefined);
const need = probes((name) => {
  throw new ReferenceError(`'${name}' is not defined`);
});

function loaderOf(index: number, variant: Variant): Loader {
  loaders[variant] ??= (bundles[variant] ??= fetchBundle(variant))(need, peek);
  return loaders[variant][index] as Loader;
}

function load(target: Package): Promise<void> | undefined {
  // What it builds on comes first, so that what its own loading changes can be told apart.
  target.failure = { error: undefined };
  for (const index of target.info.imports) {
    const other = byIndex.get(index);
    if (other && !other.isTried && !other.info.awaits) void load(other);
  }
  return loadVariant(target, target.info.browserOnly || needsNode.has(target.info.index) ? "browserBuilds" : "packages");
}

function loadVariant(target: Package, variant: Variant): Promise<void> | undefined {
  const { info } = target;
  const patchesBefore = __engine.countChanges();
  target.failure = undefined;
  target.variant = variant;
  const succeed = ({ namespace }: { namespace: Namespace }): void => {
    const count = __engine.countChanges() - patchesBefore;
    target.exports = namespace;
    target.patched = count > 0;
    patches += count;
    exportNames = undefined;
    for (const callback of target.waiting.splice(0)) callback(Object.values(namespace));
  };
  const fail = (error: unknown): void => {
    const isForBrowser = variant === "browserBuilds" || target.probed || (target.isBare && order.some((other) => other.needs));
    const missing = missingGlobal(error);
    target.needs = missing && `${missing}, which this package needs,`;
    if (variant === "packages" && info.hasBrowserBuild && !target.needs) void loadVariant(target, "browserBuilds");
    else if (isForBrowser) target.needs ??= `a working ${info.name}`;
    else if (!target.needs) target.failure = { error };
  };
  if (info.awaits && variant === "packages") return (loaderOf(info.index, variant)() as Promise<{ namespace: Namespace }>).then(succeed, fail);

  // Its clock and its chance are not those of the step that happens to use it first.
  const [open, outer] = [page.open.splice(0), loading];
  const operation = journal && Object.assign(new Operation("import", 0, [target]), { foreign: true, roots: allExports() });
  const run = (): unknown => loaderOf(info.index, variant)();
  loading = target;
  try {
    succeed((operation ? perform(operation, run) : run()) as { namespace: Namespace });
  } catch (error) {
    fail(error);
  } finally {
    if (operation) operation.parent = operation.step = undefined;
    page.open.push(...open);
    loading = outer;
  }
  return undefined;
}

/** A package's turn among a module's imports has come. Only one that is bare, or awaits, is loaded now. */
export function evaluatePackage(target: Package, isBare: boolean): Promise<void> | undefined {
  if (!order.includes(target)) {
    order.push(target);
    target.lazy = page.context.lazy;
  }
  target.isBare ||= isBare;
  if (target.isTried || !(isBare || target.info.awaits)) return undefined;
  // A plugin may count on a global that an earlier import has set.
  for (const earlier of order) if (earlier !== target && !earlier.isTried && isBare) void load(earlier);
  const check = (): void => {
    if (isBare && target.failure) throw target.failure.error;
  };
  return load(target)?.then(check) ?? void check();
}

/**
 * Code has asked for a part of Node that the engine lacks. If that may have been a package
 * with a build for browsers, this asks for another pass with that build.
 */
export function tryBrowserBuilds(): void {
  for (const { info, isUsed, variant } of order) {
    if (!isUsed || !info.hasBrowserBuild || variant !== "packages") continue;
    needsNode.add(info.index);
    page.again = true;
  }
}

/** Does the same if an error says that one of Node's globals is missing. */
export function checkForNodeGlobal(error: unknown): void {
  if (error instanceof ReferenceError && /^'(Buffer|setImmediate|__dirname|__filename)' is not defined$/.test(error.message)) tryBrowserBuilds();
}

/** Reports whether a package looked for a browser as it loaded, and so may lack some functions here. */
export const foundNoBrowser = (index: number): boolean => !!byIndex.get(index)?.probed;

export function whenLoaded(index: number, callback: (exports: unknown[]) => void): void {
  const target = byIndex.get(index);
  if (target?.exports) callback(Object.values(target.exports));
  else target?.waiting.push(callback);
}

export function allExports(): unknown[] {
  return [...byIndex.values()].flatMap(({ exports }) => Object.values(exports ?? {}));
}

/** Returns the export that a value is. */
export function packageExport(value: unknown): PackageExport | undefined {
  if (!exportNames) {
    exportNames = new Map();
    for (const [index, { exports }] of byIndex) {
      for (const [name, exported] of Object.entries(exports ?? {})) {
        if (isObject(exported) || typeof exported === "symbol") exportNames.set(exported, PackageExport.of(index, name));
      }
    }
  }
  return exportNames.get(value);
}

/** For an export or a namespace, returns the build's values whose state the browser's one shares. */
export function exportsReachedBy(value: unknown): unknown[] | undefined {
  const { index, name } = isPackageExport(value) ? value : { index: packageOf(value)?.info.index, name: "*" };
  const target = byIndex.get(index ?? -1);
  if (!target) return undefined;
  if (target.exports) return name === "*" ? Object.values(target.exports) : [target.exports[name]];
  return target.info.related.flatMap((other) => Object.values(byIndex.get(other)?.exports ?? {}));
}

/** Reports whether the build has used a package, or one that shares code with it. */
export function isUsedAtBuild(index: number): boolean {
  const target = byIndex.get(index);
  return !!target && [index, ...target.info.related].some((other) => byIndex.get(other)?.isUsed && byIndex.get(other)?.exports);
}

function actsOnBrowser({ isBare, needs, probed, info }: Package): boolean {
  return isBare && (!!needs || probed || (info.hasBrowserBuild && info.nodeModules.length === 0));
}

export function hasBrowserEffects(): boolean {
  return order.some(actsOnBrowser);
}

/** Returns the packages in the order in which they run, and which of them the script imports for their effects. */
export function packageOrder(used: Set<number>, hasScript: boolean): { index: number; effect: boolean; lazy: number | undefined }[] {
  return order.map((target) => {
    const { index, related, nodeModules, hasBrowserBuild } = target.info;
    const matters = target.isBare && ((hasScript && target.patched) || related.some((other) => used.has(other)));
    const runsInBrowser = nodeModules.length === 0 || hasBrowserBuild;
    return { index, effect: actsOnBrowser(target) || target.changedScriptState || (matters && runsInBrowser), lazy: target.lazy };
  });
}
