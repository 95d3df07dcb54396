// node:querystring.

import { toBytes, toText } from "./internal/codecs";

export type Query = Record<string, string | string[]>;
type Codec = (text: string) => string;

const escape = (text: unknown): string => encodeURIComponent(String(text));

/** Unlike decodeURIComponent, this leaves a stray % as it is. */
const unescape: Codec = (text) => text.replace(/(%[\da-f]{2})+/gi, (run) => toText(toBytes(run.replaceAll("%", ""), "hex")));

function parse(text: unknown, separator?: string | null, equals?: string | null, options?: { maxKeys?: number; decodeURIComponent?: Codec }): Query {
  const query = Object.create(null) as Query;
  if (typeof text !== "string") return query;
  const decode = options?.decodeURIComponent ?? unescape;
  const mark = equals || "=";
  for (const pair of text.split(separator || "&", (options?.maxKeys ?? 1000) || undefined)) {
    if (!pair) continue;
    const at = (pair + mark).indexOf(mark);
    const [key, value] = [pair.slice(0, at), pair.slice(at + mark.length)].map((part) => decode(part.replaceAll("+", options?.decodeURIComponent ? "%20" : " "))) as [string, string];
    query[key] = key in query ? [query[key]!, value].flat() : value;
  }
  return query;
}

function stringify(query: unknown, separator?: string | null, equals?: string | null, options?: { encodeURIComponent?: Codec }): string {
  if (typeof query !== "object" || query === null) return "";
  const encode = options?.encodeURIComponent ?? escape;
  const text = (value: unknown): string => (["string", "bigint", "boolean"].includes(typeof value) || Number.isFinite(value) ? String(value) : "");
  return Object.entries(query)
    .flatMap(([key, values]) => [values].flat().map((value) => encode(key) + (equals || "=") + encode(text(value))))
    .join(separator || "&");
}

export default { parse, stringify, decode: parse, encode: stringify, escape, unescape };
