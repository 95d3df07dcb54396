// Images as components. The file names in their URLs are tokens until Go has encoded the files.

import { references } from "../content/data";
import { Fault, ask, notePassState, onNewPass, page } from "../page";
import { browserSide } from "../render/dom";
import { attributeName, attributeValue, describe } from "../render/html";
import { type Picture, browserViews, buildOnly, pictures } from "../values/kinds";
import { Node, type Props } from "../values/markup";
import { withoutOriginalProps } from "./original";

type Variant = Pick<Bridge.VariantIn, "width" | "height" | "format" | "quality">;

const FORMATS = ["webp", "avif", "png", "jpeg"];

function variant({ file }: Picture, wanted: Variant): Bridge.SizedURL {
  return ask("variant", { file, ...wanted });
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

function qualityOf(value: unknown): number | undefined {
  if (value === undefined || (typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= 100)) return value;
  throw new Fault("quality must be a whole number from 1 to 100", "Leave it out for a good default.");
}

/** Returns the address of a variant. An SVG has just the one. */
function address(picture: Picture, { width, height, format, quality, ...others }: Props = {}): string {
  const [unknown] = Object.keys(others);
  if (unknown) throw new Fault(`an image's url has no option named ${unknown}`, "Its options are width, height, format and quality.");
  const wanted = { width: pixels("width", width), height: pixels("height", height), format: formatOf(format), quality: qualityOf(quality) };
  return picture.url ?? variant(picture, picture.format === "svg" ? {} : wanted).url;
}

function icons(picture: Picture, rel: unknown, media: unknown): unknown {
  if (rel !== "icon" && rel !== "shortcut icon") throw new Fault(`an image cannot have rel=${JSON.stringify(rel)}`, 'Use rel="icon", or write a <link> with its .src.');
  if (picture.format === "svg") return element("link", { rel: "icon", type: "image/svg+xml", href: address(picture), media });
  const link = (rel: string, size: number): Node => {
    const { url, width, height } = variant(picture, { width: size, height: size, format: "png" });
    return element("link", { rel, href: url, sizes: `${width}x${height}`, media });
  };
  return [link("icon", 32), Math.min(picture.width, picture.height) > 32 && [link("icon", 192), link("apple-touch-icon", 180)]];
}

const copies = new Map<string, number>();
onNewPass(() => copies.clear());

function inline({ file, markup: drawn }: Picture, { alt, class: classes, className, style, ...given }: Props): Node {
  notePassState();
  const copy = copies.get(file) ?? 0;
  copies.set(file, copy + 1);
  // An animation's timing cannot name an id that has a hyphen.
  const apart = (markup: string): string => markup.replaceAll("\ue000", copy > 0 ? `_${copy}` : "");
  const markup = drawn ?? ask("inlineSVG", file);
  if (!markup) throw new Fault(`${file} can be inline only if a module imports it`, "Import it, as import.meta.glob does for a whole folder, or remove `inline`.");
  const own: Props = Object.fromEntries((markup.attributes ?? []).map(([name, value]) => [name, apart(value)]));
  const props = Object.fromEntries(Object.entries(given).flatMap(([name, value]) => (value === undefined || name === "children" ? [] : [[attributeName(name), value]])));
  if ((props.width ?? props.height) !== undefined) {
    // A size scales the picture, and a missing side follows from its shape.
    const [width, height] = [own.width, own.height].map((side) => Number(String(side).replace(/px$/, "")));
    if (width && height) own.viewBox ??= `0 0 ${width} ${height}`;
    if (own.viewBox) own.width = own.height = undefined;
  }
  const label = alt === undefined ? {} : alt === "" ? { "aria-hidden": true } : { role: "img", "aria-label": alt, "aria-labelledby": undefined };
  const styles = [own.style, attributeValue("style", style)].filter(Boolean).join(";") || undefined;
  return element("svg", { ...own, ...label, ...props, class: [own.class, classes, className], style: styles, "set:html": apart(markup.inner) });
}

function numbers(widths: unknown, densities: unknown): number[] | undefined {
  const list = widths ?? densities;
  if (list === undefined) return undefined;
  if (!Array.isArray(list) || list.length === 0 || (widths && densities) || !list.every((item) => typeof item === "number" && item >= (widths ? 1 : 0.1) && item <= 65535)) {
    throw new Fault("an image takes either widths or densities, as a list of numbers", "Write widths={[400, 800]} with sizes, or densities={[1, 2]}.");
  }
  return (list as number[]).toSorted((a, b) => a - b);
}

/** Returns a srcset, for a list of widths or of densities. */
function candidates(picture: Picture, base: Variant, list: number[], unit: "w" | "x"): string {
  const full = variant(picture, base);
  const shape = base.width && base.height ? base.height / base.width : undefined;
  const found = new Map<number, string>();
  for (const item of list) {
    const side = Math.max(1, Math.round(unit === "w" ? item : full.width * item));
    const made = variant(picture, { ...base, width: side, height: shape && Math.max(1, Math.round(side * shape)) });
    // Nothing is enlarged, so the largest few may come out the same.
    const descriptor = unit === "w" ? made.width : +(made.width / full.width).toFixed(2);
    if (!found.has(descriptor)) found.set(descriptor, `${made.url} ${descriptor}${unit}`);
  }
  return [...found.values()].join(", ");
}

function loadingOf(priority: unknown): Props {
  return priority ? { fetchpriority: "high" } : { loading: "lazy", decoding: "async" };
}

export function image(picture: Picture, given: Props): unknown {
  const { width, height, bundleWidth, bundleHeight, format, formats, quality, widths, densities, priority, rel, inline: inlined, inSvg, ...props } = withoutOriginalProps(given);
  if (rel !== undefined) return icons(picture, rel, props.media);
  if (inlined && picture.format !== "svg") throw new Fault(`${picture.file} cannot be inline, since it is no SVG`, "Remove `inline`.");
  if (inlined) return inline(picture, { width, height, ...props });
  if (inSvg) {
    const { alt, ...attributes } = props;
    return element("image", { href: address(picture, { width: bundleWidth, height: bundleHeight, format, quality }), width, height, "aria-label": alt || undefined, ...attributes });
  }
  if (props.alt === undefined || props.alt === null) {
    page.warnings.push({ message: "this image has no alt", hint: 'Describe it, or write alt="" if it is only decoration.', site: page.context.site });
  }
  const { sizes: givenSizes, ...rest } = props;
  const img = (attributes: Props): Node => element("img", { ...attributes, ...loadingOf(priority), ...rest, alt: props.alt ?? "" });
  if (picture.format === "svg") {
    const numeric = [width, height].every((side) => side === undefined || Number(side) >= 1);
    return img({ src: address(picture), ...(numeric ? shownSize(picture, pixels("width", width), pixels("height", height)) : { width, height }) });
  }
  if (formats !== undefined && (!Array.isArray(formats) || formats.length === 0 || format !== undefined)) {
    throw new Fault("an image takes either a format, or formats as a list", 'Write format="avif", or formats={["avif", "webp"]} for a <picture>.');
  }
  const all = ((formats as unknown[] | undefined) ?? [format]).map(formatOf);
  const list = numbers(widths, densities);
  const shown = { width: pixels("width", width), height: pixels("height", height) };
  const bundled = { width: pixels("bundleWidth", bundleWidth), height: pixels("bundleHeight", bundleHeight) };
  // With widths and no size, the widest stands in, so that a huge original is not shipped.
  const size = [bundled, shown].find((one) => one.width ?? one.height) ?? { width: widths ? pixels("widths", list?.at(-1)) : undefined };
  const base = (one?: string): Variant => ({ ...size, format: one, quality: qualityOf(quality) });
  const sizes = givenSizes ?? (widths && (shown.width ? `(min-width:${shown.width}px) ${shown.width}px,100vw` : "100vw"));
  const srcset = (one?: string): string | undefined => list && candidates(picture, base(one), list, widths ? "w" : "x");
  const made = variant(picture, base(all.at(-1)));
  const last = img({ src: made.url, srcset: srcset(all.at(-1)), sizes, ...shownSize(made, shown.width, shown.height) });
  if (all.length === 1) return last;
  const source = (one?: string): Node => element("source", { type: `image/${one}`, srcset: srcset(one) ?? variant(picture, base(one)).url, sizes });
  return element("picture", { children: [all.slice(0, -1).map(source), last] });
}

/** Returns what importing an image gives. */
export function imageComponent(picture: Picture): object {
  if (picture.metadata && page.dialect) return page.dialect.imageMetadata(picture);
  const component = (props: Props): unknown => image(picture, props);
  const { width, height, format } = picture;
  const src = (): string => address(picture);
  const url = (options?: Props): string => address(picture, options);
  Object.defineProperties(Object.assign(component, { width, height, format }), {
    src: { get: src, enumerable: true },
    url: { value: url },
    toString: { value: src },
    toJSON: { value: src },
  });
  buildOnly.set(url, "an image's url()");
  pictures.set(component, picture);
  browserViews.set(component, () => ({ src: src(), toString: browserSide().imageAddress }));
  return Object.freeze(component);
}

/** The Image component, which takes an image as a value. A URL is shown as it is. */
export function Image({ src, ...props }: Props): unknown {
  const picture = pictures.get(src as object);
  if (picture) return image(picture, props);
  if (typeof src !== "string" || !/^(https?:)?\/|^data:/.test(src)) {
    const hint = 'Import the file: import photo from "./photo.jpg". A path in a data file becomes an image if that file is in src/content, and is read with getCollection.';
    throw new Fault(`src must be an imported image or a URL, but is ${typeof src === "string" ? `"${src}"` : describe(src)}`, hint);
  }
  if (props.width === undefined || props.height === undefined) throw new Fault("an image at a URL needs a width and a height", "Give both, so that the page does not jump when it loads.");
  // A field may hold an image in one entry and a URL in the next, so these are no fault.
  const { priority, bundleWidth: _1, bundleHeight: _2, format: _3, formats: _4, quality: _5, widths: _6, densities: _7, inline: _8, ...attributes } = withoutOriginalProps(props);
  return element("img", { src, ...loadingOf(priority), ...attributes });
}

references.push({ tag: "image", name: (value) => pictures.get(value), find: (picture: Picture) => Object.freeze(imageComponent(picture)) });
