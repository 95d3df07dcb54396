// astro:assets.

import { Fault, type Props, type Template, askAndReport, isObject, pictures } from "kastro:core";
import { attribute, spread } from "./attributes";
import { html } from "./children";
import { type Optimised, optimise, settings } from "./optimise";

export const imageConfig = Object.freeze(settings.image);

/** Goes on with the options once their src, which may be an import(), has arrived. */
function withSource<T>(options: Props, next: (options: Props) => T): T | Promise<T> {
  const { src } = options;
  return src instanceof Promise ? src.then((module: Props) => next({ ...options, src: module.default ?? module })) : next(options);
}

export async function getImage(options: Props): Promise<Optimised> {
  if (!isObject(options) || pictures.has(options)) {
    throw new Fault("getImage needs options, with the image as their src", "Write getImage({ src: photo, width: 400 }).");
  }
  return withSource(options, optimise);
}

export function inferRemoteSize(): never {
  throw new Fault("Kastro downloads no images, so it cannot find the size of one at a URL", "Give its width and height, or put it into src and import it.");
}

/** Returns a component's props as options, with the config's defaults. */
function optionsOf(given: Props): Props {
  const { children: _, ...props } = given;
  if (props.alt === undefined || props.alt === null) throw new Fault("this image has no alt", 'Describe it, or write alt="" if it is only decoration.');
  const isResponsive = (props.layout ?? imageConfig.layout ?? "none") !== "none";
  props.fit ??= imageConfig.objectFit ?? (isResponsive ? "cover" : undefined);
  props.position ??= imageConfig.objectPosition;
  return props;
}

const img = ({ src, srcSet, attributes }: Optimised): string => `<img${spread({ src, srcset: srcSet.attribute || undefined, ...attributes })}>`;

export function Image(props: Props): unknown {
  return withSource(optionsOf(props), (options) => html(img(optimise(options))));
}

export function Picture({ formats = ["webp"], fallbackFormat, pictureAttributes, ...props }: Props): unknown {
  if (!Array.isArray(formats)) throw new Fault("formats must be a list", 'Write formats={["avif", "webp"]}.');
  return withSource(optionsOf(props), (options) => {
    const sources = formats.map((format: unknown) => {
      const { src, srcSet, options: made } = optimise({ ...options, format });
      const isWhole = srcSet.values.some(({ descriptor }) => descriptor === "1x" || descriptor.endsWith("w"));
      const type = { jpg: "jpeg", svg: "svg+xml" }[made.format as string] ?? (made.format as string);
      return `<source${spread({ srcset: isWhole ? srcSet.attribute : [src, srcSet.attribute].filter(Boolean).join(", "), type: `image/${type}`, sizes: options.sizes })}>`;
    });
    const own = (options.src as Props | undefined)?.format;
    const last = optimise({ ...options, format: fallbackFormat ?? (/^(gif|svg|jpe?g)$/.test(own as string) ? own : "png") });
    const scopes = Object.fromEntries(Object.entries(options).filter(([name]) => name.startsWith("data-k-")));
    return html(`<picture${spread({ ...(pictureAttributes as Props), ...scopes })}>${sources.join("")}${img(last)}</picture>`);
  });
}

const family = (name: unknown): Bridge.Family => askAndReport("astro.font", String(name));

export const fontData = Object.freeze(Object.defineProperties({}, Object.fromEntries(settings.fonts.map((name) => [name, { enumerable: true, get: () => family(name).faces }]))));

function covers(range: string, weight: unknown): boolean {
  const [least = 0, most = least] = range.split(" ").map(Number);
  return range === String(weight) || String(weight).split(" ").every((end) => least <= Number(end) && Number(end) <= most);
}

export function Font({ cssVariable, preload }: { cssVariable: unknown; preload?: boolean | Props[] }): Template {
  const { css, faces } = family(cssVariable);
  const filters = Array.isArray(preload) ? preload : preload ? [{}] : [];
  const links = faces
    .filter((face) => filters.some(({ weight, style = face.style, subset }) => style === face.style && !subset && (weight === undefined || covers(face.weight, weight))))
    .map(({ src: [first] }) => `<link rel="preload"${attribute("href", first?.url)} as="font"${attribute("type", "font/" + first?.url.split(".").at(-1))} crossorigin>`);
  return html(`<style>${css}</style>${[...new Set(links)].join("")}`);
}
