// Objects such as { en: "Hi", tr: "Selam" }, and the kastro/i18n module.

import { Fault, ask, page } from "../page";

const LANGUAGE = /^[a-z]{2,3}(-[A-Za-z\d]+)*$/;

function keysOf(value: unknown): string[] {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype ? Object.keys(value) : [];
}

const plainData = new WeakSet<object>();

/** Marks one of Kastro's own props. Its keys may look like languages, as those of the params of [id].jsx do. */
export function untranslated<T extends object>(value: T): T {
  if (page.request.languages.length > 1) plainData.add(value);
  return value;
}

/** Reports whether a value holds one text for each of some languages. */
export function isTranslated(value: unknown): value is Record<string, unknown> {
  const keys = keysOf(value);
  return keys.some((key) => page.request.languages.includes(key)) && keys.every((key) => LANGUAGE.test(key));
}

/** The same for a prop, which may be any data and so must leave no doubt. */
export function isTranslatedProp(value: unknown): value is Record<string, unknown> {
  const { languages } = page.request;
  if (languages.length < 2 || !isTranslated(value) || plainData.has(value)) return false;
  const keys = Object.keys(value);
  // { id: 7 } is a record far more often than it is Indonesian.
  if (keys.join() === "id") return languages[0] === "id" && typeof value.id === "string";
  return languages.every((lang) => lang in value) || keys.every((key) => languages.includes(key));
}

/** Returns the value for a language, or with a warning the value for the site's first. */
export function translate(texts: Record<string, unknown>, site?: number, lang = page.request.lang): unknown {
  if (Object.hasOwn(texts, lang)) return texts[lang];
  const first = page.request.languages[0] as string;
  const hint = `Add \`${lang}: …\` to the object.`;
  if (!Object.hasOwn(texts, first)) throw new Fault(`there is no "${lang}" text here, and no "${first}" text to fall back to`, hint, site);
  const stack = site === undefined ? new Error().stack : undefined;
  const message = `there is no "${lang}" text here, so the "${first}" one is shown`;
  if (lang === page.request.lang) page.warnings.push({ message, hint, stack, site: site ?? page.element });
  return texts[first];
}

function i18n(strings: TemplateStringsArray, ...values: unknown[]): Record<string, string> {
  const text = (lang: string): string =>
    String.raw({ raw: strings }, ...values.map((value) => (isTranslated(value) ? translate(value, undefined, lang) : value)));
  return Object.fromEntries(page.request.languages.map((lang) => [lang, text(lang)]));
}

function translations(): { lang: string; url: string; current: boolean }[] {
  const { languages, lang: current, translations: urls } = page.request;
  // A module also runs for getStaticPaths, which is for no one page.
  if (!urls) return [];
  return languages.flatMap((lang) => (urls[lang] === undefined ? [] : [{ lang, url: urls[lang], current: lang === current }]));
}

function localize(path: unknown, lang: unknown = page.request.lang): string {
  const { languages } = page.request;
  if (typeof path !== "string") throw new Fault("localize needs the path of a page", 'Write localize("/about/").');
  if (!languages.includes(lang as string)) {
    throw new Fault(`the site is not built in ${JSON.stringify(lang)}`, `Name one of ${languages.join(", ")}, or leave it out for the page's language.`);
  }
  return ask("localize", `${lang as string} ${path}`);
}

const COMMON = "ar bg bn cs da de el en es fa fi fr he hi hu id it ja ko ms nl no pl pt ro ru sk sv th tr uk ur vi zh";

export function i18nModule(): Record<string, unknown> {
  const codes = [...COMMON.split(" "), ...page.request.languages].map((code) => [code.toUpperCase().replaceAll("-", "_"), code]);
  return { LangCode: Object.freeze(Object.fromEntries(codes)), i18n, localize, translations, default: i18n };
}
