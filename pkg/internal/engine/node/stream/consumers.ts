// node:stream/consumers.

import { Blob } from "../../web/blob";
import { TextDecoder, concat } from "../../web/encoding";
import { asBuffer } from "../buffer";
import { dataOf } from "../internal/codecs";

type Source = AsyncIterable<unknown>;

async function bytes(source: Source): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  for await (const chunk of source) parts.push(dataOf(chunk));
  return concat(parts);
}

const text = async (source: Source): Promise<string> => new TextDecoder().decode(await bytes(source));

export default {
  text,
  arrayBuffer: async (source: Source) => (await bytes(source)).buffer,
  blob: async (source: Source) => new Blob([await bytes(source)]),
  buffer: async (source: Source) => asBuffer(await bytes(source)),
  json: async (source: Source): Promise<unknown> => JSON.parse(await text(source)),
};
