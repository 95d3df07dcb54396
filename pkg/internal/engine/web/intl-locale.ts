// Intl.Locale, for which core.ts has the shell.

import { intlLikely } from "./host";
import { getCanonicalLocales } from "./intl";

const KEYWORDS = { calendar: "ca", caseFirst: "kf", collation: "co", hourCycle: "hc", numeric: "kn", numberingSystem: "nu" };
const SUBTAGS = { language: /^([a-z]{2,3}|[a-z]{5,8})$/i, script: /^[a-z]{4}$/i, region: /^([a-z]{2}|\d{3})$/i };

interface Tag {
  language: string;
  script?: string;
  region?: string;
  /** Each of these starts with a hyphen, or is empty. */
  variants: string;
  others: string;
  keywords: Record<string, string>;
}

const tags = new WeakMap<object, Tag>();

function parse(text: string): Tag {
  const [, base, variants = "", extensions = ""] = /^(\w+(?:-[a-z]{4}\b)?(?:-(?:[a-z]{2}|\d{3})\b)?)((?:-[a-z\d]{4,8}\b)*)((?:-[a-z\d](?:-[a-z\d]{2,8})+)*(?:-x(?:-[a-z\d]{1,8})+)?)$/.exec(text.toLowerCase()) ?? [];
  if (!base) throw new RangeError(`"${text}" is not a language tag, such as "en" or "pt-BR"`);
  const [language = "", ...rest] = getCanonicalLocales(base)[0]!.split("-");
  const unicode = /(?<!-x-.*)-u(-\w{2,8})+/.exec(extensions)?.[0] ?? "";
  const keywords = Object.fromEntries(Array.from(unicode.matchAll(/-(\w\w)\b((?:-\w{3,8})*)/g), ([, key, value]) => [key!, value!.slice(1)]));
  return { language, script: rest.find((part) => part.length === 4), region: rest.find((part) => part.length < 4), variants, others: extensions.replace(unicode, ""), keywords };
}

const baseName = ({ language, script, region, variants }: Tag): string => [language, script, region].filter(Boolean).join("-") + variants;

function toText(tag: Tag): string {
  const keywords = Object.entries(tag.keywords).map(([key, value]) => `-${key}${value && value !== "true" ? `-${value}` : ""}`);
  const [, before, after] = /^(.*?)(-[v-z]-.*)?$/.exec(tag.others)!;
  return baseName(tag) + before + (keywords.length > 0 ? `-u${keywords.sort().join("")}` : "") + (after ?? "");
}

export function construct(object: object, text: unknown, options: Record<string, unknown> | undefined): void {
  if (typeof text !== "string" && Object(text) !== text) throw new TypeError("Intl.Locale needs a language tag");
  const tag = parse(`${text}`);
  const option = (name: string, pattern: RegExp): string | undefined => {
    const value = options?.[name] === undefined ? undefined : `${name === "numeric" ? !!options[name] : options[name]}`;
    if (value !== undefined && !pattern.test(value)) throw new RangeError(`the option ${name} cannot be "${value}"`);
    return value?.toLowerCase();
  };
  for (const name of Object.keys(SUBTAGS) as (keyof typeof SUBTAGS)[]) tag[name] = (option(name, SUBTAGS[name]) ?? tag[name])!;
  for (const [name, key] of Object.entries(KEYWORDS)) {
    const value = option(name, name === "hourCycle" ? /^h(11|12|23|24)$/ : /^[a-z\d]{3,8}(-[a-z\d]{3,8})*$/i);
    if (value) tag.keywords[key] = value;
  }
  tags.set(object, parse(toText(tag)));
}

const likely = ({ language, script = "", region = "" }: Partial<Tag>) => intlLikely(language!, script, region);

function maximize(tag: Tag): Tag {
  const { language, script, region } = parse(likely(tag).whole);
  return { ...tag, language, script, region };
}

function minimize(given: Tag): Tag {
  const tag = maximize(given);
  const shorter = [{ script: undefined, region: undefined }, { script: undefined }, { region: undefined }].map((less) => ({ ...tag, ...less }));
  return shorter.find((other) => likely(other).whole === likely(tag).whole) ?? tag;
}

/** Returns one of a locale's properties, or the result of one of its methods. */
export function member(object: object, name: string, make: (text: string) => object): unknown {
  const tag = tags.get(object);
  if (!tag) throw new TypeError(`${name} must be used on an Intl.Locale`);
  switch (name) {
    case "language":
    case "script":
    case "region":
      return tag[name];
    case "numeric":
      return tag.keywords.kn === "" || tag.keywords.kn === "true";
    case "baseName":
      return baseName(tag);
    case "toString":
      return toText(tag);
    case "maximize":
    case "minimize":
      return make(toText((name === "maximize" ? maximize : minimize)(tag)));
    case "textInfo":
    case "getTextInfo":
      return { direction: likely(tag).rightToLeft ? "rtl" : "ltr" };
    case "weekInfo":
    case "getWeekInfo": {
      const [firstDay, ...weekend] = likely(tag).week;
      return { firstDay, weekend };
    }
  }
  return tag.keywords[KEYWORDS[name as keyof typeof KEYWORDS]];
}
