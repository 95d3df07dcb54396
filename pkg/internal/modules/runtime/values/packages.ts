// The npm packages and CommonJS files that this page imports, and what the build has done with each.

import { isObject, onNewPass, page } from "../page";
import { proxies } from "./closures";
import type { Namespace } from "./instances";

/** The calls for bundle.Packages and bundle.BrowserBuilds. */
export type Variant = "packages" | "browserBuilds";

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

  namespace!: Namespace;

  constructor(public info: Bridge.Traits) {}

  get isTried(): boolean {
    return !!(this.exports ?? this.needs ?? this.failure);
  }
}

/** The packages that this page imports, by their numbers and by their namespaces. */
export const byIndex = new Map<number, Package>();
const byNamespace = new Map<object, Package>();
/** Those whose turn to run has come, in that order. */
export let order: Package[] = [];
/** The packages whose usual build has failed on an earlier pass over this page. */
export const needsNode = new Set<number>();
let exportNames: Map<unknown, PackageExport> | undefined;

onNewPass(() => {
  if (byIndex.size === 0) return;
  byIndex.clear();
  byNamespace.clear();
  order = [];
  exportNames = undefined;
});

export function forgetBrowserBuilds(): void {
  needsNode.clear();
}

export function register(target: Package): void {
  byIndex.set(target.info.index, target);
  byNamespace.set(target.namespace, target);
}

/** Notes that a package has loaded, and how many of the platform's properties that changed. */
export function noteLoaded(target: Package, exports: Namespace, changes: number): void {
  target.exports = exports;
  target.patched = changes > 0;
  exportNames = undefined;
  for (const callback of target.waiting.splice(0)) callback(Object.values(exports));
}

export const packageOf = (namespace: unknown): Package | undefined => byNamespace.get(namespace as object);

/**
 * Code has asked for a part of Node that the engine lacks. If that may have been a package
 * with a build for browsers, this asks for another pass with that build.
 */
function tryBrowserBuilds(): void {
  for (const { info, isUsed, variant } of order) {
    if (!isUsed || !info.hasBrowserBuild || variant !== "packages") continue;
    needsNode.add(info.index);
    page.again = true;
  }
}

__engine.onMissing = tryBrowserBuilds;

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

export function runsInBrowser(index: number): boolean {
  const info = byIndex.get(index)?.info;
  return !!info && (info.nodeModules.length === 0 || info.hasBrowserBuild);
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
    const { index, related } = target.info;
    const matters = target.isBare && ((hasScript && target.patched) || related.some((other) => used.has(other)));
    return { index, effect: actsOnBrowser(target) || target.changedScriptState || (matters && runsInBrowser(index)), lazy: target.lazy };
  });
}
