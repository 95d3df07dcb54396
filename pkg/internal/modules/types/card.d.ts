// Pictures that are made while the site builds, such as social cards.

declare module "kastro/card" {
  /** A font that is no file of the site, as satori takes it. */
  export interface FontData {
    name: string;
    data: ArrayBuffer | Uint8Array;
    weight?: number;
    style?: "normal" | "italic";
  }

  export interface Options {
    /** In pixels. An SVG takes one side, and keeps its shape. With satori, 1200 by 630 is the default. */
    width?: number | undefined;
    height?: number | undefined;
    /** The first is for each family that none of them is. */
    fonts?: readonly (Kastro.Font | FontData)[] | undefined;
    /** A colour of CSS. By default the picture is transparent where nothing is drawn. */
    background?: string | undefined;
  }

  export interface SatoriOptions extends Options {
    /** The default export of the package satori, which lays out HTML. */
    satori: (element: never, options: never) => Promise<string>;
    fonts: readonly (Kastro.Font | FontData)[];
    /** Any other option is satori's. */
    [option: string]: unknown;
  }

  /** Draws an `<svg>`, in JSX or as text, and returns the bytes of a PNG file. It works at build time only. */
  export function png(svg: JSX.Element | string, options?: Options): Promise<Uint8Array<ArrayBuffer>>;
  /** Lays out HTML with satori, and draws that. It may also be what satori-html returns. */
  export function png(html: JSX.Element | { type: unknown; props: unknown }, options: SatoriOptions): Promise<Uint8Array<ArrayBuffer>>;
}
