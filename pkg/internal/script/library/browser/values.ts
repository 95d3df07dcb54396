// What a child or an attribute stands for.

/** The page's language, the one to fall back to, and all of the site's. */
export let language: string;
let fallback: string;
let languages: string[];

export const speak = (own: string, all: string[]): void => {
  language = own;
  [fallback] = languages = all as [string];
};

const keysOf = (value: unknown): string[] => (value && Object.getPrototypeOf(value) === Object.prototype ? Object.keys(value) : []);

/** Returns the page's text from one such as { en: "Hi", tr: "Selam" }, and any other value as it is. */
export const translate = (value: unknown): unknown => {
  const keys = keysOf(value);
  const key = [language, fallback].find((lang) => keys.includes(lang));
  return key && keys.every((other) => /^[a-z]{2,3}(-\w+)*$/.test(other)) ? (value as Record<string, unknown>)[key] : value;
};

/** The same for a prop, which may be any data; see isTranslatedProp in the runtime. */
export const translateProp = (value: unknown): unknown => {
  const keys = keysOf(value);
  const isClear = languages.every((lang) => keys.includes(lang)) || keys.every((key) => languages.includes(key));
  return languages[1] && isClear && keys.join() !== "id" ? translate(value) : value;
};

/** Reads a signal or a function, and returns any other value as it is. */
export const current = (value: unknown): unknown => (typeof value === "function" ? current(value()) : USES.languages ? translate(value) : value);

/** Gives an address that starts with a slash the site's base, as the build does. */
export const withBase = (element: Element, name: string, value: unknown): unknown =>
  /^(href|src|action|formaction|poster)$/i.test(name) && /^\/(?!\/)/.test(String(value)) && !String(value).startsWith(BASE) && !element.matches("[rel~=external]")
    ? BASE + String(value).slice(1)
    : value;
