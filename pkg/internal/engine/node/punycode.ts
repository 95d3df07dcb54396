// node:punycode.

import { toASCII, toUnicode } from "../web/host";

/** Converts the domain of what may be an email address. */
const onDomain = (convert: (domain: string) => string) => (text: string): string => text.replace(/[^@]*$/, (domain) => convert(domain.replace(/[\u3002\uff0e\uff61]/g, ".")));

export default {
  toASCII: onDomain(toASCII),
  toUnicode: onDomain(toUnicode),
  encode: (text: string): string => (/[^\0-~]/.test(text) ? toASCII(text).slice("xn--".length) : text && `${text}-`),
  decode: (text: string): string => (text.endsWith("-") ? text.slice(0, -1) : toUnicode(`xn--${text}`)),
  ucs2: {
    decode: (text: string): number[] => Array.from(text, (character) => character.codePointAt(0)!),
    encode: (points: number[]): string => points.map((point) => String.fromCodePoint(point)).join(""),
  },
};
