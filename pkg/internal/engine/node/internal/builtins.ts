// Node's own modules by their names, and what stands in for those that the engine lacks.

import { hasNodeModule, nodeModuleNames, parseURL, require } from "../../web/host";
import { lack } from "./support";

interface Exports {
  default: object;
  /** A stricter form, for the site's own code. */
  forSite?: object;
}

const bare = (specifier: string): string => specifier.replace(/^node:/, "");

export const builtinNames = nodeModuleNames;
export const isBuiltin = (specifier: string): boolean => specifier.startsWith("node:") || nodeModuleNames().includes(specifier);

/** Returns what require gives. `user` names the code that asks, in case it goes on to use what is not there. */
export function builtin(specifier: string, user?: string): object {
  const name = bare(specifier);
  return hasNodeModule(name) ? (require(`node/${name}`) as Exports).default : standIn(name, user);
}

const namespaces = new Map<string, Record<string, unknown>>();

/** Returns what import gives. */
export function namespace(specifier: string): Record<string, unknown> {
  const name = bare(specifier);
  if (!hasNodeModule(name)) lack(`node:${name}`);
  if (!namespaces.has(name)) {
    const exports = require(`node/${name}`) as Exports;
    const api = exports.forSite ?? exports.default;
    const made = Object.create(null) as Record<string, unknown>;
    for (const [key, { enumerable, get }] of Object.entries(Object.getOwnPropertyDescriptors(api))) {
      if (enumerable || get) Object.defineProperty(made, key, get ? { get, enumerable } : { value: Reflect.get(api, key), enumerable });
    }
    namespaces.set(name, Object.freeze(Object.assign(made, { default: api })));
  }
  return namespaces.get(name)!;
}

function isIP(text: string): number {
  if (/^((25[0-5]|(2[0-4]|1\d|[1-9])?\d)(\.(?!$)|$)){4}$/.test(text)) return 4;
  return /^[\da-f:.]+$/i.test(text) && parseURL(`ws://[${text}]`) ? 6 : 0;
}

/** What packages read, or make, as they load, though they may never start a thread or a request. */
function harmless(name: string): object {
  if (name === "worker_threads") return { isMainThread: true, parentPort: null, workerData: null, threadId: 0, markAsUncloneable() {}, ...(require("channel") as object) };
  if (name === "net") return { isIP, isIPv4: (text: string) => isIP(text) === 4, isIPv6: (text: string) => isIP(text) === 6 };
  if (name === "cluster") return { isPrimary: true, isMaster: true, isWorker: false };
  return name === "http" || name === "https" ? { Agent: function Agent() {}, globalAgent: {}, METHODS: [], STATUS_CODES: {} } : {};
}

/** Packages often import what they never use, so a module that is missing fails only when something in it is called. */
function standIn(name: string, user: string | undefined): object {
  const member = (path: string): object => {
    const refuse = (): never => lack(`${path} of node:${name}`, user);
    return new Proxy(function () {}, { get: (target, key) => (key in target ? Reflect.get(target, key) : read(key, `${path}.`)), apply: refuse, construct: refuse });
  };
  const read = (key: string | symbol, path: string): unknown => (typeof key === "symbol" || key === "then" || key === "__esModule" ? undefined : member(path + key));
  // A bundler copies the keys and keeps the prototype, so the proxy must be that.
  const anything = new Proxy({}, { get: (target, key) => (key in target ? Reflect.get(target, key) : read(key, "")) });
  return Object.assign(Object.create(anything) as object, harmless(name));
}
