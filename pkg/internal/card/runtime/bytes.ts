// Bytes cross the bridge in base64.

interface NodeBuffer extends Uint8Array<ArrayBuffer> {
  toString(encoding?: string): string;
}

interface Buffers {
  from(data: string, encoding?: string): NodeBuffer;
  from(data: ArrayBufferLike, offset?: number, length?: number): NodeBuffer;
}

interface Files {
  readFileSync(path: unknown): NodeBuffer;
  writeFileSync(path: unknown, data: Uint8Array): void;
  readdirSync(path: unknown, options: { recursive: true }): string[];
}

const buffers = (): Buffers => (__engine.builtin("buffer") as { Buffer: Buffers }).Buffer;

/** node:fs, which notes what a page has read. */
export const files = (): Files => __engine.builtin("fs") as Files;

export type Bytes = ArrayBufferView | ArrayBufferLike;

export const isBytes = (value: unknown): value is Bytes => ArrayBuffer.isView(value) || value instanceof ArrayBuffer;

export const asBuffer = (data: Bytes): NodeBuffer => (ArrayBuffer.isView(data) ? buffers().from(data.buffer, data.byteOffset, data.byteLength) : buffers().from(data));

export const toBase64 = (data: Bytes): string => asBuffer(data).toString("base64");

export const fromBase64 = (text: string | null | undefined): NodeBuffer => buffers().from(text ?? "", "base64");
