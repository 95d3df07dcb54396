// Loads a package when the build first uses an export, so one that only handlers use never
// runs here.

import { Operation, journal } from "../journal/journal";
import { perform } from "../journal/operations";
import { onNewPass, page } from "../page";
import { leaveTrack, loadOnce } from "../reuse/loads";
import { noteBrowserProbe } from "../steps/volatile";
import { OwnProxy } from "../values/closures";
import type { Namespace } from "../values/instances";
import { Package, type Variant, allExports, byIndex, needsNode, noteLoaded, order, register } from "../values/packages";
import { missingGlobal, touch } from "../values/step";

type Loader = () => { namespace: Namespace } | Promise<{ namespace: Namespace }>;
export type Bundle = (need: object, peek: object) => Loader[];

let fetchBundle: (variant: Variant) => Bundle;
const bundles: Partial<Record<Variant, Bundle>> = {};
/** An instance of a bundle for each group of packages that share code. */
const loaders = new Map<string, Loader[]>();
onNewPass(() => loaders.clear());

function use(target: Package): Namespace {
  if (!target.isTried) void load(target);
  if (target.failure) throw target.failure.error;
  target.isUsed = true;
  return target.exports ?? touch(target.needs as string);
}

/** `fetch` has Go load a bundle. It is called when the first package from that is needed. */
export function addPackage(info: Bridge.Traits, fetch: typeof fetchBundle): Package {
  const target = new Package(info);
  target.namespace = new OwnProxy(Object.create(null) as Namespace, {
    // `await` asks every value for its `then`.
    get: (_, key) => (typeof key === "symbol" || key === "then" ? undefined : use(target)[key]),
    has: (_, key) => key in use(target),
    ownKeys: () => Object.keys(use(target)),
    getOwnPropertyDescriptor: (_, key) =>
      typeof key === "string" && key in use(target) ? { get: () => use(target)[key], enumerable: true, configurable: true } : undefined,
    set: () => false,
  });
  register(target);
  fetchBundle = fetch;
  return target;
}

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

/** A pass that keeps nothing for others needs only one instance. */
const groupOf = ({ group }: Bridge.Traits, variant: Variant): string => `${variant} ${page.request.reuse && !journal && variant === "packages" ? group : ""}`;

function loaderOf(info: Bridge.Traits, variant: Variant): Loader {
  const group = groupOf(info, variant);
  if (!loaders.has(group)) loaders.set(group, (bundles[variant] ??= fetchBundle(variant))(need, peek));
  return loaders.get(group)?.[info.index] as Loader;
}

/** Runs a package, or has an earlier page's run of it stand in. */
function runOnce(target: Package, variant: Variant): unknown {
  const { info } = target;
  const group = groupOf(info, variant);
  const run = (): { loaded: unknown; instance: Loader[] | undefined; probed: boolean } => {
    const loaded = loaderOf(info, variant)();
    return { loaded, instance: loaders.get(group), probed: target.probed };
  };
  const { loaded, instance, probed } = loadOnce({ group, name: `${variant} ${info.index}`, load: run, isCode: true });
  loaders.set(group, instance as Loader[]);
  target.probed = probed;
  return loaded;
}

function load(target: Package): Promise<void> | undefined {
  // What it builds on comes first, so that what its own loading changes can be told apart.
  target.failure = { error: undefined };
  for (const index of target.info.imports) {
    const other = byIndex.get(index);
    if (other && !other.isTried && !other.info.awaits) void load(other);
  }
  // A part of a package may count on a global that its main module sets, as Prism's languages do.
  const main = order.find((other) => other === target || target.info.name.startsWith(`${other.info.name}/`));
  if (main && !main.isTried && !main.info.awaits) void load(main);
  return loadVariant(target, target.info.browserOnly || needsNode.has(target.info.index) ? "browserBuilds" : "packages");
}

/** `lacked` says what its other build has failed for. */
function loadVariant(target: Package, variant: Variant, lacked = ""): Promise<void> | undefined {
  const { info } = target;
  const patchesBefore = __engine.countChanges();
  target.failure = undefined;
  target.variant = variant;
  const succeed = ({ namespace }: { namespace: Namespace }): void => noteLoaded(target, namespace, __engine.countChanges() - patchesBefore);
  const fail = (error: unknown): void => {
    const isForBrowser = variant === "browserBuilds" || target.probed || (target.isBare && order.some((other) => other.needs));
    const missing = missingGlobal(error);
    target.needs = missing && `${missing}, which this package needs,`;
    const lacks = error instanceof Error && "code" in error && error.code === "ERR_NODE_UNSUPPORTED" ? ` (${error.message})` : "";
    if (variant === "packages" && info.hasBrowserBuild && !target.needs) void loadVariant(target, "browserBuilds", lacks);
    else if (isForBrowser) target.needs ??= `a working ${info.name}${lacked || lacks}`;
    else if (!target.needs) target.failure = { error };
  };
  if (info.awaits && variant === "packages") {
    leaveTrack(groupOf(info, variant));
    return (loaderOf(info, variant)() as Promise<{ namespace: Namespace }>).then(succeed, fail);
  }

  // Its clock and its chance are not those of the step that happens to use it first.
  const [open, outer] = [page.open.splice(0), loading];
  const operation = journal && Object.assign(new Operation("import", 0, [target]), { foreign: true, roots: allExports() });
  const run = (): unknown => runOnce(target, variant);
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
