// import.meta.env and process.env. The private values that a page reads are
// noted, so that none can reach its script by any route.

import { ask, depend, notePassState, onNewPass, recorder, repeatably } from "../page";
import { OwnProxy } from "./closures";

let variables: Bridge.Variables | undefined;
const secrets = new Map<string, string>();
onNewPass(() => secrets.clear());

function all(): Bridge.Variables {
  return (variables ??= ask("env"));
}

function has(name: string | symbol): name is string {
  if (typeof name !== "string") return false;
  depend("variable", name);
  return Object.hasOwn(all().values, name);
}

function read(name: string | symbol): unknown {
  if (!has(name)) return undefined;
  const value = all().values[name];
  if (typeof value === "string" && all().private.includes(name)) repeatably(`secret ${name}`, () => secrets.set(name, value));
  return value;
}

export const env: Record<string, unknown> = new OwnProxy(
  {},
  {
    get: (_, name) => read(name),
    has: (_, name) => has(name),
    ownKeys: () => (depend("variableNames", ""), Object.keys(all().values)),
    getOwnPropertyDescriptor: (_, name) =>
      has(name) ? { get: () => read(name), enumerable: true, configurable: true } : undefined,
    set: () => false,
  },
);

export const isEnv = (value: unknown): boolean => value === env || value === __engine.env;

/** Returns the private variables that this pass has read, after reading those given. */
export function readSecrets(names: string[] = []): string[] {
  names.forEach(read);
  return [...secrets.keys()];
}

/** Shorter values, such as "1" or "true", turn up by chance. */
const SHORTEST_SECRET = 5;

/** Returns the name of the private variable whose value is in the text, if there is one. */
export function secretIn(text: string): string | undefined {
  if (secrets.size === 0) return undefined;
  const forms = [text, ...(text.match(/[A-Za-z\d+/]{8,}/g) ?? []).map(fromBase64)].join("\n");
  for (const [name, value] of secrets) {
    if (value.length < SHORTEST_SECRET || value === "false") continue;
    if ([value, encodeURIComponent(value), JSON.stringify(value).slice(1, -1)].some((form) => forms.includes(form))) return name;
  }
  return undefined;
}

/** Decodes what may be an Authorization header's credentials. */
function fromBase64(text: string): string {
  return atob(text.length % 4 === 1 ? text.slice(0, -1) : text);
}

/** What this pass has assigned to process.env. A variable that it has deleted is undefined. */
const assigned = new Map<string | symbol, string | undefined>();
onNewPass(() => assigned.clear());

/** Returns those assignments. What is recorded for other pages holds only for those that have made none. */
function assignments(): typeof assigned {
  if (assigned.size > 0) notePassState();
  else recorder?.note("process.env", () => assigned.size === 0);
  return assigned;
}

function assign(name: string | symbol, value: string | undefined): boolean {
  notePassState();
  return !!assigned.set(name, value);
}

const isSet = (name: string | symbol): boolean => (assignments().has(name) ? assigned.get(name) !== undefined : has(name));
const current = (name: string | symbol): unknown => (assignments().has(name) ? assigned.get(name) : read(name));

__engine.env = new OwnProxy(
  {},
  {
    get: (target, name) => current(name) ?? Reflect.get(target, name),
    has: (_, name) => isSet(name),
    ownKeys: () => [...new Set([...Object.keys(env), ...assignments().keys()])].filter(isSet),
    getOwnPropertyDescriptor: (_, name) => (isSet(name) ? { get: () => current(name), enumerable: true, configurable: true } : undefined),
    set: (_, name, value) => assign(name, String(value)),
    deleteProperty: (_, name) => assign(name, undefined),
  },
);
