// astro:content, but for what needs zod.

import { Fault, contentModule as own } from "kastro:core";

type Filter = (entry: never) => unknown;
type Reference = { collection: string; id?: string; slug?: string };

export const defineCollection = own.defineCollection;
export const render = own.render;

export function getCollection(name: string | { name: string; filter?: Filter }, filter?: Filter): Promise<unknown[]> {
  return typeof name === "object" ? own.getCollection(name.name, name.filter) : own.getCollection(name, filter);
}

export function getEntry(name: string | Reference, id?: unknown): Promise<unknown> {
  return typeof name === "object" && name ? own.getEntry(name.collection, name.id ?? name.slug) : own.getEntry(name, id);
}

export function getEntries(references: Reference[]): Promise<unknown[]> {
  return Promise.all(references.map((reference) => getEntry(reference)));
}

function needsServer(): never {
  throw new Fault("a live collection needs a server, and Kastro makes static sites only", "Define it in src/content.config.ts, where its loader runs at build time.");
}

export const defineLiveCollection = needsServer;
export const getLiveCollection = needsServer;
export const getLiveEntry = needsServer;
