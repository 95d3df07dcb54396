// The types that a site can name without an import, and the imports that are not code.

declare namespace Kastro {
  /** What is particular to a site. The generated site.d.ts fills it in from the config. */
  interface Site {}

  type Languages = Site extends { languages: infer List extends string[] } ? List : [string, ...string[]];

  /** One of the site's languages. */
  type Lang = Languages[number];

  /** The languages that `LangCode` names on any site. */
  type CommonLang =
    | "ar" | "bg" | "bn" | "cs" | "da" | "de" | "el" | "en" | "es" | "fa" | "fi" | "fr" | "he" | "hi" | "hu" | "id" | "it"
    | "ja" | "ko" | "ms" | "nl" | "no" | "pl" | "pt" | "ro" | "ru" | "sk" | "sv" | "th" | "tr" | "uk" | "ur" | "vi" | "zh";

  /** A value for each language, such as `{ en: "Hi", tr: "Selam" }`. The first language is the fallback for the others. */
  type Translated<T = string> = { readonly [L in Languages[0]]: T } & { readonly [L in Lang | CommonLang]?: T };

  /** Text, in one language or in several. */
  type Text = string | Translated;

  /** What can stand between tags, and what a component can return. */
  type Child = JSX.Element | string | number | bigint | boolean | null | undefined | URL | Iterable<Child> | PromiseLike<Child> | TranslatedChild | ChildSignal | (() => Child);

  /** An interface, since an alias could not lead back to Child. */
  interface TranslatedChild extends Translated<Child> {}

  /** A component's own props, and the `Lang` that it always gets. */
  type Props<Own = unknown> = Own & { Lang: Lang };

  /** The props of a page's default export. */
  interface PageProps {
    Lang: Lang;
    params: Record<string, string>;
    url: URL;
  }

  /** An element's id. The items of an array are joined by dots, without those that are empty. */
  type Id = string | number | readonly (string | number | false | null | undefined)[];

  /** A scoped stylesheet. As a tag it renders nothing, and `shared` moves it to the site-wide file. */
  type Sheet<Key extends string = string> = ((props: { shared?: boolean }) => JSX.Element) & { readonly [K in Key]: string };
}

interface ImportMetaEnv {
  readonly MODE: string;
  readonly DEV: boolean;
  readonly PROD: boolean;
  /** The path that the site is served under: "/" or "/docs/". */
  readonly BASE_URL: string;
  /** The config's `site`. */
  readonly SITE: string | undefined;
  readonly ASSETS_PREFIX: string;
}

interface ImportMeta {
  /** It also holds the .env files and the environment. Of those, only `PUBLIC_*` may reach a script. */
  readonly env: ImportMetaEnv & Readonly<Record<string, string | undefined>>;
  /** Imports the files that match, by their paths. Unless `eager` is set, each is a function that loads one. */
  glob<T = unknown>(patterns: string | string[], options: { eager: true; import?: string; query?: string; base?: string }): Record<string, T>;
  glob<T = unknown>(patterns: string | string[], options?: { eager?: false; import?: string; query?: string; base?: string }): Record<string, () => Promise<T>>;
}

// A sheet with no declaration of its own, such as a package's, has any key.
declare module "*.css" {
  const sheet: Kastro.Sheet;
  export default sheet;
}

declare module "*.pcss" {
  const sheet: Kastro.Sheet;
  export default sheet;
}

declare module "*.postcss" {
  const sheet: Kastro.Sheet;
  export default sheet;
}

declare module "*.scss" {
  const sheet: Kastro.Sheet;
  export default sheet;
}

declare module "*.sass" {
  const sheet: Kastro.Sheet;
  export default sheet;
}

declare module "*.less" {
  const sheet: Kastro.Sheet;
  export default sheet;
}

declare module "*.styl" {
  const sheet: Kastro.Sheet;
  export default sheet;
}

declare module "*.stylus" {
  const sheet: Kastro.Sheet;
  export default sheet;
}

declare module "*?raw" {
  const text: string;
  export default text;
}

declare module "*?url" {
  const url: string;
  export default url;
}
