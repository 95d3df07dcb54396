// The locale-sensitive methods. QuickJS ignores their arguments without a word.
// These answer in en-US, whatever the machine's language, and refuse the rest.

import { collate, require } from "./host";

function firstLocale(locales: unknown): string {
  return String((Array.isArray(locales) ? locales[0] : locales) ?? "en-US");
}

function refuse(method: string, what: string): never {
  throw new RangeError(`${method} does not support ${what} at build time: it only knows en-US, without options`);
}

function check(method: string, locales: unknown, options: unknown): void {
  const locale = firstLocale(locales);
  if (!/^en(-US)?$/i.test(locale)) refuse(method, `the locale "${locale}"`);
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value !== undefined) refuse(method, `the option "${name}"`);
  }
}

function dateMethod(method: string, pick: (day: string, time: string) => string) {
  return function (this: Date, locales?: unknown, options?: unknown): string {
    check(method, locales, options);
    const wall = (require("date") as typeof import("./date")).wallOf(this);
    if (isNaN(+wall)) return "Invalid Date";
    const year = wall.getUTCFullYear();
    const hours = wall.getUTCHours();
    return pick(
      `${wall.getUTCMonth() + 1}/${wall.getUTCDate()}/${year > 0 ? year : 1 - year}`,
      `${hours % 12 || 12}${wall.toISOString().slice(-11, -5)} ${hours < 12 ? "AM" : "PM"}`,
    );
  };
}

export const dates = {
  toLocaleString: dateMethod("toLocaleString", (day, time) => `${day}, ${time}`),
  toLocaleDateString: dateMethod("toLocaleDateString", (day) => day),
  toLocaleTimeString: dateMethod("toLocaleTimeString", (_, time) => time),
};

/** Only a few languages have case rules of their own. */
function checkCase(method: string, locales: unknown): void {
  if (/^(az|el|hy|lt|tr)\b/i.test(firstLocale(locales))) check(method, locales, undefined);
}

export const strings = {
  localeCompare(this: string, other: unknown, locales?: unknown, options?: unknown): number {
    if (locales !== undefined || options !== undefined) check("localeCompare", locales, options);
    return collate(`${this}`, `${other}`);
  },
  toLocaleUpperCase(this: string, locales?: unknown): string {
    checkCase("toLocaleUpperCase", locales);
    return `${this}`.toUpperCase();
  },
  toLocaleLowerCase(this: string, locales?: unknown): string {
    checkCase("toLocaleLowerCase", locales);
    return `${this}`.toLowerCase();
  },
};

export const numbers = {
  toLocaleString(this: number | bigint, locales?: unknown, options?: unknown): string {
    check("toLocaleString", locales, options);
    const value = this.valueOf();
    const sign = value < 0 || Object.is(value, -0) ? "-" : "";
    if (value !== value) return "NaN";
    if (value === Infinity || value === -Infinity) return sign + "∞";
    // Intl rounds the shortest decimal form, where toFixed rounds the binary one.
    const [, whole, fraction = "", exponent = "0"] = /(\d+)(?:\.(\d+))?(?:e(.+))?/.exec(String(value))!;
    const shift = Number(exponent) - fraction.length + 4;
    const scale = 10n ** BigInt(Math.abs(shift));
    const digits = BigInt(whole + fraction);
    const thousandths = ((shift < 0 ? digits / scale : digits * scale) + 5n) / 10n;
    const decimals = `.${String(thousandths % 1000n).padStart(3, "0")}`.replace(/\.?0*$/, "");
    return sign + String(thousandths / 1000n).replace(/\B(?=(\d{3})+$)/g, ",") + decimals;
  },
};

export const lists = {
  toLocaleString(this: ArrayLike<{ toLocaleString(...args: unknown[]): string } | null>, ...args: unknown[]): string {
    return Array.from(this, (item) => item?.toLocaleString(...args) ?? "").join(",");
  },
};
