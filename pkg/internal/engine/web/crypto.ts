// The global crypto.

import { readsRandom } from "./core";
import { DOMException } from "./exception";
import { randomBytes, require } from "./host";

export const crypto = {
  get subtle() {
    return (require("subtle") as typeof import("./subtle")).subtle;
  },

  getRandomValues<T extends ArrayBufferView>(array: T): T {
    if (!ArrayBuffer.isView(array) || !/(Int|Uint)\d/.test(Object.prototype.toString.call(array))) {
      throw new DOMException("getRandomValues needs a typed array of integers", "TypeMismatchError");
    }
    if (array.byteLength > 65536) throw new DOMException("getRandomValues fills at most 65536 bytes", "QuotaExceededError");
    readsRandom();
    new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(randomBytes(array.byteLength));
    return array;
  },

  randomUUID(): string {
    readsRandom();
    const bytes = randomBytes(16);
    bytes[6] = (bytes[6]! & 0x0f) | 0x40; // version 4
    bytes[8] = (bytes[8]! & 0x3f) | 0x80; // the variant of RFC 9562
    const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
    return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  },
};
