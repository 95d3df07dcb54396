// The script that starts a tool's VM.

import { log, report } from "./faults";
import { ask } from "./host";
import { adapter, define, provide, withChain } from "./loader";
import * as tool from "./tool";

provide("kastro:tool", tool);

/** The variables that have been read or set. Go replaces the VM when one that was read changes. */
const variables: Record<string, string | undefined> = Object.create(null);
const variable = (name: string | symbol): string | undefined =>
  typeof name === "symbol" ? undefined : name in variables ? variables[name] : (variables[name] = ask<string | null>("variable", name) ?? undefined);

const names = (): string[] => [...new Set([...ask<string[]>("variables", null), ...Object.keys(variables)])];

// Listing the names reads no value, or each result would depend on all of them.
__engine.env = new Proxy(
  {},
  {
    get: (_, name) => variable(name),
    has: (_, name) => variable(name) !== undefined,
    set: (_, name, value) => Reflect.set(variables, name, String(value)),
    deleteProperty: (_, name) => Reflect.set(variables, name, undefined),
    ownKeys: names,
    getOwnPropertyDescriptor: (_, name) => (names().includes(name as string) ? { get: () => variable(name), enumerable: true, configurable: true } : undefined),
  },
);

async function run(name: string, input: string): Promise<string> {
  log.warnings = [];
  log.refusal = undefined;
  try {
    const value = await (adapter()[name] as (input: unknown) => unknown)(JSON.parse(input));
    return JSON.stringify({ value: value ?? null, warnings: log.warnings });
  } catch (thrown) {
    return JSON.stringify({ error: report(withChain(thrown)) });
  }
}

Object.assign(globalThis, { global: globalThis, __tool: { define, run } });
