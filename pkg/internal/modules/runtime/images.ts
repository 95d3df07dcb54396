// Images as components. Their URLs are tokens until Go has encoded the files.

import { describe } from "./html";
import { Node, type Props } from "./markup";
import { Fault, ask, onNewPass, page } from "./page";
import { browserViews } from "./slots";

/** See media.Picture. */
export interface Picture {
  file: string;
  format: string;
  width: number;
  height: number;
}

interface Variant {
  width?: number | undefined;
  height?: number | undefined;
  format?: string | undefined;
  quality?: number | undefined;
}

/** The image components, to what they show. */
export const pictures = new WeakMap<object, Picture>();

const FORMATS = ["webp", "avif", "png", "jpeg"];

function variant({ file }: Picture, wanted: Variant): { url: string; width: number; height: number } {
  return ask("variant", JSON.stringify({ file, ...wanted }));
}

function pixels(name: string, value: unknown): number | undefined {
  if (value === undefined || value === null) return undefined;
  const number = typeof value === "string" ? Number(value.replace(/px$/, "")) : value;
  if (typeof number === "number" && number >= 1 && number <= 65535) return Math.round(number);
  throw new Fault(`${name} must be a number of pixels, but is ${typeof value === "string" || typeof value === "number" ? value : describe(value)}`, "For any other size, use CSS.");
}

function formatOf(value: unknown): string | undefined {
  const format = value === "jpg" ? "jpeg" : value;
  if (format === undefined || FORMATS.includes(format as string)) return format as string | undefined;
  throw new Fault(`${JSON.stringify(value)} is not a format that images can be given`, `Use ${FORMATS.join(", ")}.`);
}

function element(tag: string, props: Props): Node {
  return new Node(page.context.site, tag, props);
}

/** Returns the width and the height to show, where a missing one follows from the picture's shape. */
function shownSize(natural: { width: number; height: number }, width?: number, height?: number): Props {
  if (!natural.width || !natural.height) return { width, height };
  const scale = width ? width / natural.width : height ? height / natural.height : 1;
  return { width: width ?? Math.max(1, Math.round(natural.width * scale)), height: height ?? Math.max(1, Math.round(natural.height * scale)) };
}

function icons(picture: Picture): unknown {
  const link = (rel: string, size: number): Node => {
    const { url, width, height } = variant(picture, { width: size, height: size, format: "png" });
    return element("link", { rel, href: url, sizes: `${width}x${height}` });
  };
  if (picture.format === "svg") return element("link", { rel: "icon", type: "image/svg+xml", href: variant(picture, {}).url });
  return [link("icon", 32), picture.width > 32 && link("icon", 192), link("apple-touch-icon", 180)];
}

let copies = new Map<string, number>();
onNewPass(() => (copies = new Map()));

function inline({ file }: Picture, { alt, children: _, ...props }: Props): Node {
  const copy = copies.get(file) ?? 0;
  copies.set(file, copy + 1);
  const apart = (markup: string): string => markup.replaceAll("\ue000", copy > 0 ? `-${copy}` : "");
  const { attributes, inner } = ask<{ attributes: [string, string][] | null; inner: string }>("inlineSVG", file);
  const own = Object.fromEntries((attributes ?? []).map(([name, value]) => [name, apart(value)]));
  // With one side given, the other follows from the viewBox, and not from the file's own size.
  if (own.viewBox && (props.width ?? props.height) !== undefined) own.width = own.height = undefined as never;
  const label = alt === undefined ? {} : alt === "" ? { "aria-hidden": true } : { role: "img", "aria-label": alt, "aria-labelledby": undefined };
  const classes = [own.class, props.class, props.className];
  return element("svg", { ...own, ...label, ...props, class: classes, className: undefined, "set:html": apart(inner) });
}

function sources(picture: Picture, base: Variant, widths: unknown, densities: unknown): string | undefined {
  const list = (widths ?? densities) as unknown[] | undefined;
  if (list === undefined) return undefined;
  if (!Array.isArray(list) || (widths && densities) || !list.every((item) => typeof item === "number" && item > 0)) {
    throw new Fault("an image takes either widths or densities, as a list of numbers", "Write widths={[400, 800]} with sizes, or densities={[1, 2]}.");
  }
  const full = variant(picture, base);
  const cropped = base.width && base.height;
  const candidates = new Map<number, string>();
  for (const item of (list as number[]).toSorted((a, b) => a - b)) {
    const width = Math.round(widths ? item : full.width * item);
    const made = variant(picture, { ...base, width, height: cropped ? Math.round((width * full.height) / full.width) : undefined });
    // Nothing is enlarged, so the largest few may come out the same.
    if (!candidates.has(made.width)) candidates.set(made.width, `${made.url} ${widths ? `${made.width}w` : `${+(made.width / full.width).toFixed(2)}x`}`);
  }
  return [...candidates.values()].join(", ");
}

function image(picture: Picture, given: Props): unknown {
  const { width, height, bundleWidth, bundleHeight, format, formats, quality, widths, densities, priority, rel, inline: inlined, ...props } = given;
  if (rel === "icon") return icons(picture);
  if (inlined && picture.format !== "svg") throw new Fault(`${picture.file} cannot be inline, since it is no SVG`, "Remove `inline`.");
  if (inlined) return inline(picture, { ...(width === undefined ? {} : { width }), ...(height === undefined ? {} : { height }), ...props });
  if (props.alt === undefined) {
    page.warnings.push({ message: "this image has no alt", hint: 'Describe it, or write alt="" if it is only decoration.', site: page.context.site });
  }
  const loading = priority ? { fetchpriority: "high" } : { loading: "lazy", decoding: "async" };
  const img = (attributes: Props): Node => element("img", { ...attributes, ...loading, ...props, alt: props.alt ?? "" });
  if (picture.format === "svg") {
    const numeric = [width, height].every((side) => side === undefined || Number(side) > 0);
    return img({ src: variant(picture, {}).url, ...(numeric ? shownSize(picture, pixels("width", width), pixels("height", height)) : { width, height }) });
  }
  if (quality !== undefined && !(Number.isInteger(quality) && (quality as number) >= 1 && (quality as number) <= 100)) {
    throw new Fault("quality must be a whole number from 1 to 100", "Leave it out for a good default.");
  }
  const shown = { width: pixels("width", width), height: pixels("height", height) };
  const bundled = { width: pixels("bundleWidth", bundleWidth), height: pixels("bundleHeight", bundleHeight) };
  const all = (Array.isArray(formats) && formats.length > 0 ? formats : [format]).map(formatOf);
  const base = { ...((bundled.width ?? bundled.height) ? bundled : shown), quality: quality as number | undefined };
  const sizes = widths && (props.sizes ?? (shown.width ? `(min-width:${shown.width}px) ${shown.width}px,100vw` : "100vw"));
  const made = variant(picture, { ...base, format: all.at(-1) });
  const srcset = (one?: string): string | undefined => sources(picture, { ...base, format: one }, widths, densities);
  const last = img({ src: made.url, srcset: srcset(all.at(-1)), sizes, ...shownSize(made, shown.width, shown.height) });
  if (all.length === 1) return last;
  const source = (one?: string): Node => element("source", { type: `image/${one}`, srcset: srcset(one) ?? variant(picture, { ...base, format: one }).url, sizes });
  return element("picture", { children: [all.slice(0, -1).map(source), last] });
}

/** Returns what importing an image gives. */
export function imageComponent(picture: Picture): object {
  const component = (props: Props): unknown => image(picture, props);
  const { width, height, format } = picture;
  const src = (): string => variant(picture, {}).url;
  Object.defineProperties(Object.assign(component, { width, height, format }), { src: { get: src, enumerable: true }, toString: { value: src }, toJSON: { value: src } });
  pictures.set(component, picture);
  browserViews.set(component, () => ({ src: src() }));
  return Object.freeze(component);
}

/** The Image component, which takes an image as a value. A URL is shown as it is. */
export function Image({ src, ...props }: Props): unknown {
  const picture = pictures.get(src as object);
  if (picture) return image(picture, props);
  if (typeof src !== "string" || !/^(https?:)?\/|^data:/.test(src)) {
    throw new Fault(`src must be an imported image or a URL, but is ${typeof src === "string" ? `"${src}"` : describe(src)}`, 'Import the file: import photo from "./photo.jpg".');
  }
  if (props.width === undefined || props.height === undefined) throw new Fault("an image at a URL needs a width and a height", "Give both, so that the page does not jump when it loads.");
  const { priority, ...attributes } = props;
  return element("img", { src, ...(priority ? { fetchpriority: "high" } : { loading: "lazy", decoding: "async" }), ...attributes });
}
