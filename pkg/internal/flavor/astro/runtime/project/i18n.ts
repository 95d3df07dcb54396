// astro:i18n: the addresses of a page in each locale.

import { Fault, ask } from "kastro:core";

interface Options {
  prependWith?: string;
  normalizeLocale?: boolean;
}

let settings: Bridge.Exposed | undefined;

function read(): Bridge.Exposed & Bridge.I18n {
  settings ??= ask("astro.settings");
  if (!settings.i18n) throw new Fault("astro:i18n needs `i18n` in Astro's config", 'For example: i18n: { locales: ["en", "tr"], defaultLocale: "en" }');
  return { ...settings, ...settings.i18n };
}

const pathOf = (locale: Bridge.Locale): string => (typeof locale === "string" ? locale : locale.path);
const codesOf = (locale: Bridge.Locale): string[] => (typeof locale === "string" ? [locale] : locale.codes);

export const normalizeTheLocale = (code: string): string => code.replaceAll("_", "-").toLowerCase();
export const toPaths = (locales: Bridge.Locale[]): string[] => locales.map(pathOf);
export const toCodes = (locales: Bridge.Locale[]): string[] => locales.map((locale) => codesOf(locale)[0] as string);

function find(name: string, namesOf: (locale: Bridge.Locale) => string[]): Bridge.Locale {
  const { locales } = read();
  const found = locales.find((locale) => namesOf(locale).includes(name));
  if (!found) throw new Fault(`${JSON.stringify(name)} is not among the locales`, `The config has ${locales.flatMap(namesOf).join(", ")}.`);
  return found;
}

export const getPathByLocale = (code: string): string => pathOf(find(code, codesOf));
export const getLocaleByPath = (path: string): string => codesOf(find(path, (locale) => [pathOf(locale)]))[0] as string;

export function pathHasLocale(path: string): boolean {
  const segments = path.split("/").map((segment) => segment.replace(/\.html$/, ""));
  return read().locales.some((locale) =>
    segments.some((segment) => (typeof locale === "string" ? normalizeTheLocale(segment) === normalizeTheLocale(locale) : segment === locale.path)),
  );
}

function address(name: string, folder: string, path = "", { prependWith = "", normalizeLocale = true }: Options = {}): string {
  const { base, trailingSlash, build, defaultLocale, routing } = read();
  const prefix = name === defaultLocale && !routing.prefixDefaultLocale ? "" : normalizeLocale ? normalizeTheLocale(folder) : folder;
  const parts = [base, prependWith, prefix, path].map((part) => part.replace(/^\/|\/$/g, "")).filter(Boolean);
  const slash = trailingSlash === "always" || (trailingSlash === "ignore" && build.format === "directory");
  return "/" + parts.join("/") + (slash && parts.length > 0 ? "/" : "");
}

export const getRelativeLocaleUrl = (code: string, path?: string, options?: Options): string => address(code, getPathByLocale(code), path, options);

export function getAbsoluteLocaleUrl(code: string, path?: string, options?: Options): string {
  const { site, trailingSlash, build } = read();
  const relative = getRelativeLocaleUrl(code, path, options);
  const slash = trailingSlash === "always" || (trailingSlash === "ignore" && build.format === "directory");
  return site && relative === "/" && !slash ? site : (site ?? "").replace(/\/$/, "") + relative;
}

export const getRelativeLocaleUrlList = (path?: string, options?: Options): string[] => toPaths(read().locales).map((folder) => address(folder, folder, path, options));
export const getAbsoluteLocaleUrlList = (path?: string, options?: Options): string[] => toCodes(read().locales).map((code) => getAbsoluteLocaleUrl(code, path, options));
