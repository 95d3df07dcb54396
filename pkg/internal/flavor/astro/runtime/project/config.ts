// astro/config. These only describe what the config asks for; package site decides on it.

import { Fault, isObject } from "kastro:core";

type Options = Record<string, unknown>;

export const defineConfig = (config: unknown): unknown => config;

export function mergeConfig(first: Options, second: Options): Options {
  const merged = { ...first };
  for (const [key, value] of Object.entries(second)) {
    const before = merged[key];
    if (value === undefined || value === null) continue;
    if (before === undefined || before === null) merged[key] = value;
    else if (Array.isArray(before) || Array.isArray(value)) merged[key] = [before, value].flat();
    else merged[key] = isPlain(before) && isPlain(value) ? mergeConfig(before, value) : value;
  }
  return merged;
}

const isPlain = (value: unknown): value is Options => isObject(value) && Object.getPrototypeOf(value) === Object.prototype;

const field = (type: string) => (options: Options) => ({ ...options, type });
export const envField = { string: field("string"), number: field("number"), boolean: field("boolean"), enum: field("enum") };

const named = (name: string) => (config: unknown = {}) => ({ name, config });
const anyName = (): object => new Proxy({}, { get: (_, name) => named(String(name)) });
export const fontProviders = anyName();
export const sessionDrivers = anyName();
export const logHandlers = anyName();
export const memoryCache = named("memory");
export const svgoOptimizer = named("svgo");

export const sharpImageService = (config: unknown = {}): object => ({ entrypoint: "astro/assets/services/sharp", config });
export const passthroughImageService = (): object => ({ entrypoint: "astro/assets/services/noop", config: {} });

export function getViteConfig(): never {
  throw new Fault("getViteConfig needs Vite, which Kastro does not run", "Keep it in the config of your test runner.");
}
