// Images, fonts and workers.

declare namespace Kastro {
  /** What an image can be converted to. */
  type ImageFormat = "webp" | "avif" | "png" | "jpeg" | "jpg";

  /** One file to make of an image. With both sides, it is cropped around its centre. It is never enlarged. */
  interface ImageVariant {
    width?: number | `${number}` | undefined;
    height?: number | `${number}` | undefined;
    /** WebP by default. */
    format?: ImageFormat | undefined;
    /** From 1 to 100. */
    quality?: number | undefined;
  }

  interface ImageOptions extends ImageVariant {
    /** The size of the file, where it differs from the size that is shown. */
    bundleWidth?: number | undefined;
    bundleHeight?: number | undefined;
    /** Makes a `<picture>`. The last is the fallback. */
    formats?: readonly ImageFormat[] | undefined;
    /** Makes a srcset, to go with `sizes`. */
    widths?: readonly number[] | undefined;
    /** Makes a srcset, such as `[1, 2]`. */
    densities?: readonly number[] | undefined;
    /** Loads it at once, and ahead of other images. */
    priority?: boolean | undefined;
    /** Makes favicon links in place of an `<img>`. */
    rel?: "icon" | "shortcut icon" | undefined;
    /** For a favicon, the condition under which it applies. */
    media?: string | undefined;
  }

  type ImageProps = ImageOptions & Omit<Attributes<"img">, keyof ImageOptions | "src" | "srcset" | "srcSet" | "children">;

  /** With `inline`, the other props are attributes of the `<svg>`. */
  type InlineProps = { inline: boolean; alt?: Text } & Attributes<"svg">;

  /** An SVG file can be shown at any length that HTML allows. */
  type VectorProps = InlineProps | (Omit<ImageProps, "width" | "height"> & { width?: number | string | undefined; height?: number | string | undefined });

  /** An imported image, or one that a field of an entry names. */
  interface Image<Props = ImageProps> {
    (props: Props): JSX.Element;
    /** The address of the optimised file, at the source's size. */
    readonly src: string;
    /** The source's, when upright. Zero for an SVG that does not say. */
    readonly width: number;
    readonly height: number;
    /** The source's. */
    readonly format: "png" | "jpeg" | "webp" | "avif" | "gif" | "svg";
    /** Returns the address of another size or format. It works at build time only. */
    url(variant?: ImageVariant): string;
  }

  /** The descriptors of `@font-face`. */
  interface FontFace {
    family: string;
    weight: string;
    style: string;
    stretch: string;
  }

  interface FontProps extends Partial<Omit<FontFace, "weight">> {
    weight?: string | number;
    /** Names such as "latin", ranges such as "U+20-7E", or characters. */
    subset?: string | readonly string[];
    /** Characters to keep, whatever they look like. */
    text?: string | readonly string[];
    /** "swap" by default. */
    display?: "auto" | "block" | "swap" | "fallback" | "optional";
    /** True by default. */
    preload?: boolean;
  }

  /** An imported font. As a tag, it declares the font for its page. */
  type Font = ((props: FontProps) => null) & Readonly<FontFace>;
}

declare module "*.astro" {
  const component: (props: Record<string, unknown>) => JSX.Element;
  export default component;
}

declare module "*.svg" {
  const image: Kastro.Image<Kastro.VectorProps>;
  export default image;
}

declare module "*.png" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.jpg" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.jpeg" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.webp" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.avif" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.gif" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.JPG" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.JPEG" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.PNG" {
  const image: Kastro.Image;
  export default image;
}

declare module "*.ttf" {
  const font: Kastro.Font;
  export default font;
}

declare module "*.otf" {
  const font: Kastro.Font;
  export default font;
}

declare module "*.woff" {
  const font: Kastro.Font;
  export default font;
}

declare module "*.woff2" {
  const font: Kastro.Font;
  export default font;
}

declare module "kastro:*.svg.jsx" {
  const image: (props: Kastro.VectorProps) => JSX.Element;
  export default image;
}

declare module "kastro:*.svg.tsx" {
  const image: (props: Kastro.VectorProps) => JSX.Element;
  export default image;
}

declare module "kastro:*" {
  /** Starts a module worker, and assigns it to `instance`. */
  export default function WebWorker(this: Worker, props: Record<never, never>): null;
}

declare module "*?inline" {
  const text: string;
  export default text;
}

declare module "*?no-inline" {
  const url: string;
  export default url;
}

declare module "*?url&no-inline" {
  const url: string;
  export default url;
}

declare module "*?url&inline" {
  const url: string;
  export default url;
}

declare module "*?worker&url" {
  const url: string;
  export default url;
}

declare module "*.ico" {
  const url: string;
  export default url;
}

declare module "*.mp3" {
  const url: string;
  export default url;
}

declare module "*.mp4" {
  const url: string;
  export default url;
}

declare module "*.ogg" {
  const url: string;
  export default url;
}

declare module "*.pdf" {
  const url: string;
  export default url;
}

declare module "*.txt" {
  const url: string;
  export default url;
}

declare module "*.vtt" {
  const url: string;
  export default url;
}

declare module "*.wav" {
  const url: string;
  export default url;
}

declare module "*.webm" {
  const url: string;
  export default url;
}

declare module "*.webmanifest" {
  const url: string;
  export default url;
}

declare module "*.zip" {
  const url: string;
  export default url;
}

declare module "*?worker" {
  const worker: new (options?: WorkerOptions) => Worker;
  export default worker;
}

declare module "*?sharedworker" {
  const worker: new (options?: WorkerOptions) => SharedWorker;
  export default worker;
}

declare module "*.wasm?init" {
  export default function init(imports?: WebAssembly.Imports): Promise<WebAssembly.Instance>;
}
