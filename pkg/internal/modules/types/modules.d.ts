// The kastro/* modules.

declare namespace Kastro {
  /** An element of the page. It is also a tag, which renders the element with its id. */
  type Tag<Name extends TagName> = ElementOf<Name> & ((attributes: Attributes<Name>) => JSX.Element);

  type DomTagName = keyof HTMLElementTagNameMap | "svg" | "circle" | "ellipse" | "g" | "line" | "path" | "polygon" | "polyline" | "rect" | "use";

  /** With no id, an element belongs to the instance that makes it. */
  type DomTags = { readonly [Name in DomTagName]: (...id: [] | [Id]) => Tag<Name> };

  interface Dom extends DomTags {
    /** An element of any kind. It cannot be a tag. */
    byId(id: Id): HTMLElement;
    /** Takes away an element's inline `display`. */
    show(element: ElementCSSInlineStyle): void;
    /** Sets `display:none`. */
    hide(element: ElementCSSInlineStyle): void;
    showById(id: string): void;
    hideById(id: string): void;
    readonly text: {
      /** Replaces the text that an element starts with. */
      update(element: Element, text: string | number): void;
      /** The same, but without a text it brings back the one that was built. */
      setPreserve(element: Element, text?: string | number | null): void;
      /** Shows the text that was built, followed by this one. */
      appendPreserve(element: Element, text?: string | number | null): void;
    };
    /** Makes a button open a menu, which a click outside it or Escape closes. */
    bindDropdown(button: HTMLElement, menu: HTMLElement): void;
    /** Runs a function in the browser only. */
    run(fn: () => unknown): void;
    /** Runs a function in the browser only, after a delay in milliseconds. */
    schedule(fn: () => unknown, delay?: number): void;
    /** Returns the value for the page's language. A script holds no other. */
    i18n<Texts extends Translated<unknown>>(texts: Texts): Texts[Languages[0]];
    /** The page's language. */
    readonly Lang: Lang;
    /** True at build time, and false in the browser. */
    readonly GEN: boolean;
  }

  /** "pt-BR" gives "PT_BR". */
  type LangKey<Code extends string> = Code extends `${infer Head}-${infer Rest}` ? `${Uppercase<Head>}_${LangKey<Rest>}` : Uppercase<Code>;
}

declare module "kastro/dom" {
  // Each member is a named export too.
  const dom: Kastro.Dom;
  export = dom;
}

declare module "kastro/css" {
  /** A scoped stylesheet. It shares its names with the .css file of the same base name. */
  export function css(text: TemplateStringsArray, ...values: (string | number | Kastro.Image<never>)[]): Kastro.Sheet;
  export default css;
}

declare module "kastro/i18n" {
  export type LangCode = Kastro.Lang;
  export const LangCode: { readonly [Code in Kastro.Lang | Kastro.CommonLang as Kastro.LangKey<Code>]: Code };

  export type I18nString = Kastro.Translated;

  /** Fills in a template once for each language. */
  export function i18n(text: TemplateStringsArray, ...values: unknown[]): Record<LangCode, string>;
  export default i18n;

  /** Returns the address of a page, such as "/menu/", in this page's language or in another. */
  export function localize(path: string, lang?: LangCode): string;

  /** Returns this page's address in each language. */
  export function translations(): { lang: LangCode; url: string; current: boolean }[];
}

declare module "kastro/components" {
  export interface Switch {
    /** The index of the pane that is shown. */
    readonly selectedPane: number;
    showPane(index: number): void;
  }

  export interface KeyedSwitch extends Switch {
    showPane(indexOrKey: number | string): void;
  }

  /** Shows one of its children. The components in a hidden one start when it is first shown. */
  export function Switch(this: Switch, props: Kastro.Attributes<"div"> & { initialPane?: number }): JSX.Element;

  /** A Switch whose children are named by their `key`. */
  export function KeyedSwitch(this: KeyedSwitch, props: Kastro.Attributes<"div"> & { initialPane?: number | string }): JSX.Element;

  /** Shows an image that is a value, such as a field of an entry. A URL is shown as it is, and needs a width and a height. */
  export function Image(props: (Kastro.ImageProps | Kastro.InlineProps) & { src: Kastro.Image<never> | string }): JSX.Element;

  /** Calls its handler with the URL's hash, less the `#`: at the start, and whenever it changes. */
  export function Router(props: { routeHandler: (hash: string) => unknown }): null;
  export namespace Router {
    function navigate(hash: string): void;
  }
}
