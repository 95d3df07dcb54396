// The locale-sensitive methods of the built-in types. QuickJS's own ignore their
// arguments without a word.

import { NativeDate } from "./core";
import { timeOf } from "./host";
import { compare, dateText, fieldOf, getCanonicalLocales, numberOf, requestFor, text, unsupported } from "./intl";

const { getTime } = NativeDate.prototype;

function dateMethod(method: string) {
  return function (this: Date, locales?: unknown, options?: unknown): string {
    // Whether it is a valid date depends on no part of the time.
    if (isNaN(timeOf(this, "FullYear") ?? getTime.call(this))) return "Invalid Date";
    const request = requestFor("DateTimeFormat", locales, options, method);
    return dateText(request, timeOf(this, fieldOf(request)) as number);
  };
}

export const dates = {
  toLocaleString: dateMethod("toLocaleString"),
  toLocaleDateString: dateMethod("toLocaleDateString"),
  toLocaleTimeString: dateMethod("toLocaleTimeString"),
};

/** Returns the language whose case rules apply. Only a few have rules of their own. */
function caseLanguage(method: string, locales: unknown): string | undefined {
  const [tag] = getCanonicalLocales(locales);
  const language = tag?.split("-")[0];
  if (language === "lt") throw unsupported(`${method} does not support the locale "${tag}" at build time`);
  return language === "az" ? "tr" : language;
}

/** Greek capitals drop their accents. */
function greekUpper(source: string): string {
  if (/[\u1f00-\u1fff]|\p{sc=Greek}\p{M}/u.test(source)) {
    throw unsupported('toLocaleUpperCase does not support polytonic or decomposed text in the locale "el" at build time');
  }
  const accented = "άέήίόύώΆΈΉΊΌΎΏΐΰ";
  const plain = "αεηιουωΑΕΗΙΟΥΩϊϋ";
  return source
    .replace(/(?<=[άέήίόύώΆΈΉΊΌΎΏ])[ιυίύΙΥΊΎ]/g, (vowel) => ("ιίΙΊ".includes(vowel) ? "ϊ" : "ϋ")) // the accent kept the vowels apart
    .replace(/(?<!\p{Cased}\p{CI}*)([ήΉ])(?!\p{CI}*\p{Cased})|[άέήίόύώΆΈΉΊΌΎΏΐΰ]/gu, (vowel, or?: string) => or ?? plain[accented.indexOf(vowel)]!)
    .toUpperCase();
}

export const strings = {
  localeCompare(this: string, other: unknown, locales?: unknown, options?: unknown): number {
    return compare(requestFor("Collator", locales, options), `${this}`, `${other}`);
  },
  toLocaleUpperCase(this: string, locales?: unknown): string {
    const language = caseLanguage("toLocaleUpperCase", locales);
    if (language === "el") return greekUpper(`${this}`);
    return (language === "tr" ? `${this}`.replaceAll("i", "İ") : `${this}`).toUpperCase();
  },
  toLocaleLowerCase(this: string, locales?: unknown): string {
    const dotless = caseLanguage("toLocaleLowerCase", locales) === "tr";
    return (dotless ? `${this}`.replace(/İ|I\u0307/g, "i").replaceAll("I", "ı") : `${this}`).toLowerCase();
  },
};

export const numbers = {
  toLocaleString(this: number | bigint, locales?: unknown, options?: unknown): string {
    return text(requestFor("NumberFormat", locales, options), numberOf(this));
  },
};

export const lists = {
  toLocaleString(this: ArrayLike<{ toLocaleString(...args: unknown[]): string } | null>, ...args: unknown[]): string {
    return Array.from(this, (item) => item?.toLocaleString(...args) ?? "").join(",");
  },
};
