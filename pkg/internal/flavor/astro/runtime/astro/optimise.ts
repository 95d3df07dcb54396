// Astro's getImage. It checks the options; assets.Show chooses the files.

import { Fault, type Props, ask, askAndReport, describe, isObject, page } from "kastro:core";

export const settings = ask("astro.assetSettings");

export interface Optimised {
  rawOptions: Props;
  options: Props;
  src: string;
  srcSet: { values: { url: string; descriptor: string }[]; attribute: string };
  attributes: Props;
}

function number(name: string, value: unknown, most: number): number {
  const parsed = Number.parseFloat(value as string);
  if (parsed > 0 && parsed <= most) return parsed;
  throw new Fault(`${name} must be a number above 0 and up to ${most}, but is ${isObject(value) ? describe(value) : String(value as string)}`, "For any other size, use CSS.");
}

const pixels = (name: string, value: unknown): number => (value ? Math.max(1, Math.round(number(name, value, 65535))) : 0);

function list(name: string, value: unknown, read: (item: unknown) => number): number[] | undefined {
  if (value === undefined || value === null || Array.isArray(value)) return value?.map(read);
  throw new Fault(`${name} must be a list of numbers, but is ${describe(value)}`, "Write widths={[400, 800]} with sizes, or densities={[1, 2]}.");
}

function oneOf(name: string, value: unknown, choices: string[]): string | undefined {
  if (!value || choices.includes(value as string)) return (value as string) || undefined;
  throw new Fault(`${name} cannot be ${JSON.stringify(value)}`, `Use ${choices.join(", ")}.`);
}

function qualityOf(quality: unknown): number {
  return quality ? ({ low: 25, mid: 50, high: 80, max: 100 }[quality as string] ?? Math.ceil(number("quality", quality, 100))) : 0;
}

function sourceOf({ src, width, height, inferSize }: Props): { url: string } | { token: string } {
  if (isObject(src) && "src" in src) return { token: String(src.src) };
  if (typeof src !== "string" || !/^([a-z][a-z\d+.-]*:|\/)/i.test(src)) {
    const hint = 'Import the file: import photo from "./photo.jpg". For a path in an entry, use image() in its schema.';
    throw new Fault(`src must be an imported image or a URL, but is ${typeof src === "string" ? `"${src}"` : describe(src)}`, hint);
  }
  if (!width || !height) {
    throw new Fault("an image at a URL needs a width and a height", inferSize ? "Kastro downloads no images, so inferSize cannot find them. Give both." : "Give both, so that the page does not jump when it loads.");
  }
  return { url: src };
}

export function optimise(given: Props): Optimised {
  const { src, width, height, format: asked, quality, widths, densities, layout, fit, position, background, priority, formats: _1, inferSize: _2, ...rest } = given;
  const source = sourceOf(given);
  const own = (src as Props).format;
  const format = own === "svg" ? own : (oneOf("format", asked, own === "gif" ? ["webp", "avif", "png", "gif"] : ["webp", "avif", "png", "jpeg", "jpg", "svg"]) ?? "webp");
  if (widths && densities) throw new Fault("an image takes either widths or densities", "Remove one of them.");
  if (format === "svg" && own && own !== "svg") throw new Fault("an image of pixels cannot become an SVG", "Use webp, avif, png or jpeg.");
  if (background || /attention|entropy/.test(String(position))) {
    const message = `${background ? "background" : `the position "${position as string}"`} has no effect in Kastro`;
    page.warnings.push({ message, hint: "Edit the image's file instead.", site: page.context.site, stack: new Error().stack });
  }
  const shown = askAndReport("astro.show", {
    ...source,
    width: pixels("width", width),
    height: pixels("height", height),
    format: format === "jpg" ? "jpeg" : format,
    strict: Boolean(asked),
    quality: qualityOf(quality),
    layout: oneOf("layout", layout, ["constrained", "fixed", "full-width", "none"]),
    fit: fit ? String(fit as string) : undefined,
    position: position ? String(position as string) : undefined,
    widths: list("widths", widths, (item) => Math.ceil(number("a width", item, 65535))),
    densities: list("densities", densities, (item) => number("a density", item, 100)),
  });
  const attributes: Props = { ...rest, width: shown.width || undefined, height: shown.height || undefined };
  for (const [name, value] of shown.layout ?? []) attributes[name] ||= value;
  attributes.loading ??= priority ? "eager" : "lazy";
  attributes.decoding ??= priority ? "sync" : "async";
  if (priority) attributes.fetchpriority ??= "high";
  const values = (shown.candidates ?? []).map(([url, descriptor]) => ({ url, descriptor }));
  const options = { ...given, ...attributes, format };
  return { rawOptions: options, options, src: shown.src, srcSet: { values, attribute: values.map(({ url, descriptor }) => `${url} ${descriptor}`).join(", ") }, attributes };
}
