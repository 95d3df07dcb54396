// What the scripts here share: ways to list, compare and write down Node's answers.

import { writeFileSync } from "node:fs";
import { brotliCompressSync } from "node:zlib";

export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
export const mapTo = (keys, value) => Object.fromEntries(keys.map((key) => [key, value(key)]));

/** Returns every choice of one item from each list. The last list varies fastest. */
export const product = (...lists) => lists.reduce((all, list) => all.flatMap((row) => list.map((item) => [...row, item])), [[]]);

/** A list that holds each value once. */
export class Interned {
  values = [];
  #indexes = new Map();

  indexOf(value) {
    const key = JSON.stringify(value);
    if (!this.#indexes.has(key)) this.#indexes.set(key, this.values.push(value) - 1);
    return this.#indexes.get(key);
  }
}

/** Writes a field of a pattern, as ../pattern.go reads it. */
export const field = (...words) => `{${words.join("|")}}`;

export function write(path, value) {
  writeFileSync(path, brotliCompressSync(JSON.stringify(value)));
}
