// sharp. Its calls only note what is wanted, and it does them in an order of its own.

import { Fault, type Props, askAndReport, isObject } from "kastro:core";
import { files, fromBase64, isBytes } from "./bytes";
import { INPUT_OPTIONS, colour, gravities, gravity, inputOf, lacking, number, only, pixels, positions, strategies } from "./sharp-options";

type Step = Bridge.StepIn;
type Want = Bridge.EditRequestIn["want"];

interface Chain {
  /** Each is read only once there is something to make: an Astro config may have a bare sharp() as its image service. */
  inputs: [source: unknown, options: Props][];
  autoOrient?: boolean;
  turn?: Bridge.TurnIn;
  /** The turn was asked for ahead of a resize or an extract. */
  turnsFirst?: boolean;
  steps: Partial<Record<(typeof ORDER)[number], Step>>;
  layers: Step[];
  format?: Want;
  quality?: number;
}

const ORDER = ["extractBefore", "flatten", "greyscale", "resize", "extractAfter", "extend", "blur", "modulate", "layers", "removeAlpha", "ensureAlpha", "negate"] as const;
const FITS = ["cover", "contain", "fill", "inside", "outside"];
const QUALITIES: Record<string, number> = { png: 0, raw: 0, jpeg: 80, webp: 80, avif: 50 };

function formatNamed(name: string): Want {
  const format = ({ jpg: "jpeg", jpe: "jpeg", heif: "avif" } as Record<string, string>)[name] ?? name;
  if (!Object.hasOwn(QUALITIES, format)) throw lacking(`the format ${JSON.stringify(name)}`, "It writes png, jpeg, webp, avif and raw.");
  return format as Want;
}

function stepsOf({ turn, turnsFirst, steps, layers }: Chain): Step[] {
  const { resize } = steps;
  const turned = turn && !turnsFirst ? { resize: { resize: { fit: "fill", ...resize?.resize, turn } } } : {};
  const all: Record<string, Step | Step[] | undefined> = { ...steps, ...turned, layers };
  return [...(turn && turnsFirst ? [{ turn }] : []), ...ORDER.flatMap((name) => all[name] ?? [])];
}

class Sharp {
  #chain: Chain;

  constructor(chain: Chain) {
    this.#chain = chain;
  }

  #change(changes: Partial<Chain>): this {
    this.#chain = { ...this.#chain, ...changes };
    return this;
  }

  #step(name: (typeof ORDER)[number], step: Step | false): this {
    return this.#change({ steps: { ...this.#chain.steps, [name]: step || undefined } });
  }

  #ask(want: Want, chain: Chain): Bridge.Edited {
    const inputs = chain.inputs.map(([source, options]) => inputOf(source, options));
    if (chain.autoOrient) inputs[0] = { ...inputs[0], autoOrient: true };
    return askAndReport("card.edit", { inputs, steps: stepsOf(chain), want, quality: chain.quality ?? QUALITIES[want as string] });
  }

  #askOfInput(want: Want): Bridge.Edited {
    const [source, options] = this.#chain.inputs[0] as Chain["inputs"][0];
    return this.#ask(want, { inputs: [[source, { ...options, autoOrient: false }]], steps: {}, layers: [] });
  }

  #make(fallback?: string): { data: Uint8Array; info: Props } {
    const own = (): string => this.#askOfInput("metadata").format.replace(/^(svg|gif)$/, "png");
    const format = this.#chain.format ?? formatNamed(fallback ?? own());
    const { data: encoded, width, height, channels } = this.#ask(format, this.#chain);
    const data = fromBase64(encoded);
    return { data, info: { format: format === "avif" ? "heif" : format, width, height, channels, premultiplied: false, size: data.length } };
  }

  clone(): Sharp {
    return new Sharp(this.#chain);
  }

  resize(first?: unknown, second?: unknown, third?: unknown): this {
    const given = isObject(first) ? first : { width: first, height: second, ...(isObject(second) ? { height: undefined, ...second } : (third as Props)) };
    const options = only("resize", given, "width height fit position background withoutEnlargement withoutReduction fastShrinkOnLoad kernel");
    const { width, height, fit = "cover", kernel } = options;
    if (!FITS.includes(fit as string)) throw new Fault(`sharp's fit cannot be ${JSON.stringify(fit)}`, `Use ${FITS.join(", ")}.`);
    if (kernel === "nearest") throw lacking('the kernel "nearest"');
    const side = (name: string, value: unknown): number | undefined => (value === undefined || value === null ? undefined : pixels(name, value));
    const limits = { withoutEnlargement: !!options.withoutEnlargement, withoutReduction: !!options.withoutReduction };
    const resize = { width: side("width", width), height: side("height", height), fit: fit as string, gravity: gravity(options.position), background: colour(options.background), ...limits };
    return this.#change({ turnsFirst: !!this.#chain.turn }).#step("resize", { resize });
  }

  extract({ left, top, width, height }: Props): this {
    const extract = { left: pixels("left", left, 0), top: pixels("top", top, 0), width: pixels("width", width), height: pixels("height", height) };
    const { steps, turn } = this.#chain;
    return steps.resize || steps.extractBefore ? this.#step("extractAfter", { extract }) : this.#change({ turnsFirst: !!turn }).#step("extractBefore", { extract });
  }

  extend(given: unknown): this {
    const options = typeof given === "number" ? { left: given, top: given, right: given, bottom: given } : only("extend", given, "left top right bottom background extendWith");
    if ((options.extendWith ?? "background") !== "background") throw lacking(`extendWith: ${JSON.stringify(options.extendWith)}`);
    const margins = ["left", "top", "right", "bottom"].map((side) => [side, pixels(side, options[side] ?? 0, 0)]);
    return this.#step("extend", { extend: { ...Object.fromEntries(margins), background: colour(options.background) } });
  }

  autoOrient(): this {
    return this.#change({ autoOrient: true });
  }

  rotate(angle?: unknown): this {
    if (angle === undefined || angle === null) return this.autoOrient();
    if (number("angle", angle, -3600, 3600) % 90) throw lacking("turns by other than 90 degrees at a time", "Draw it in an SVG, with a transform.");
    return this.#change({ turn: { ...this.#chain.turn, quarters: (angle as number) / 90 } });
  }

  flip(on: unknown = true): this {
    return this.#change({ turn: { ...this.#chain.turn, flip: !!on } });
  }

  flop(on: unknown = true): this {
    return this.#change({ turn: { ...this.#chain.turn, flop: !!on } });
  }

  flatten(options: unknown = true): this {
    return this.#step("flatten", options !== false && { flatten: colour((options as Props).background) });
  }

  greyscale(on: unknown = true): this {
    return this.#step("greyscale", !!on && { greyscale: true });
  }

  grayscale(on?: unknown): this {
    return this.greyscale(on);
  }

  blur(given: unknown = true): this {
    const sigma = isObject(given) ? only("blur", given, "sigma precision").sigma : given;
    return this.#step("blur", sigma !== false && { blur: sigma === true ? 0 : number("sigma", sigma, 0.3, 1000) });
  }

  modulate(options: unknown): this {
    const { brightness = 1, saturation = 1, hue = 0, lightness = 0 } = only("modulate", options, "brightness saturation hue lightness");
    const factors = { brightness: number("brightness", brightness, 0, 1000), saturation: number("saturation", saturation, 0, 1000) };
    return this.#step("modulate", { modulate: { ...factors, hue: number("hue", hue, -3600, 3600), lightness: number("lightness", lightness, -1000, 1000) } });
  }

  negate(options: unknown = true): this {
    return this.#step("negate", options !== false && { negate: { alpha: (options as Props).alpha !== false } });
  }

  removeAlpha(): this {
    return this.#step("removeAlpha", { alpha: { remove: true } });
  }

  ensureAlpha(alpha: unknown = 1): this {
    return this.#step("ensureAlpha", { alpha: { value: Math.floor(255 * number("alpha", alpha, 0, 1)) } });
  }

  composite(images: unknown): this {
    if (!Array.isArray(images)) throw new Fault("sharp's composite takes a list", "Write composite([{ input: logo, top: 0, left: 0 }]).");
    const inputs = this.#chain.inputs.slice(0, 1);
    const layers = images.map((image: unknown): Step => {
      const options = only("composite", image, `input blend gravity top left tile ${INPUT_OPTIONS}`);
      const { input, top, left, blend = "over" } = options;
      inputs.push(isObject(input) && !isBytes(input) ? [undefined, only("composite's input", input, "create")] : [input, options]);
      const at = top === undefined && left === undefined ? undefined : { x: pixels("left", left, -1e8), y: pixels("top", top, -1e8) };
      return { composite: { input: inputs.length - 1, blend: String(blend as string), at, gravity: gravity(options.gravity), tile: !!options.tile } };
    });
    return this.#change({ inputs, layers });
  }

  toColourspace(name: unknown): this {
    if (name !== "srgb" && name !== "b-w") throw lacking(`the colour space ${JSON.stringify(name)}`, "Its pictures are always sRGB.");
    return name === "b-w" ? this.greyscale() : this;
  }

  toColorspace(name: unknown): this {
    return this.toColourspace(name);
  }

  /** The other options tune sharp's encoders, and mean nothing to ours. */
  toFormat(name: unknown, options?: Props): this {
    const format = formatNamed(String(isObject(name) ? (name as Props).id : name).toLowerCase());
    if (format === "raw" && (options?.depth ?? "uchar") !== "uchar") throw lacking(`the depth ${JSON.stringify(options?.depth)}`);
    const quality = options?.lossless || options?.nearLossless ? 100 : options?.quality;
    return this.#change({ format, quality: quality === undefined ? undefined : number("quality", quality, 1, 100, true) });
  }

  async metadata(): Promise<Props> {
    const { format, width, height, channels, orientation, hasProfile } = this.#askOfInput("metadata");
    const [source] = this.#chain.inputs[0] as Chain["inputs"][0];
    const autoOrient = orientation && orientation >= 5 ? { width: height, height: width } : { width, height };
    const colours = { space: channels > 2 ? "srgb" : "b-w", channels, depth: "uchar", hasProfile, hasAlpha: channels % 2 === 0 };
    return { format: format === "avif" ? "heif" : format, ...(isBytes(source) && { size: source.byteLength }), width, height, ...colours, ...(orientation && { orientation }), autoOrient };
  }

  async stats(): Promise<Props> {
    const { channels, isOpaque, dominant } = this.#askOfInput("stats").stats as Bridge.Stats;
    return { channels, isOpaque, dominant: { r: dominant[0], g: dominant[1], b: dominant[2] } };
  }

  async toBuffer(options?: Props): Promise<unknown> {
    if (typeof options === "function") throw lacking("callbacks", "Await the result.");
    const made = this.#make();
    return options?.resolveWithObject ? made : made.data;
  }

  async toUint8Array(): Promise<unknown> {
    const { data, info } = this.#make();
    return { data: new Uint8Array(data), info };
  }

  async toFile(path: unknown): Promise<Props> {
    const { data, info } = this.#make(/\.(\w+)$/.exec(String(path as string))?.[1]?.toLowerCase());
    files().writeFileSync(path, data);
    return info;
  }
}

const define = (name: string, value: (this: Sharp, options?: Props) => unknown): unknown => Object.defineProperty(Sharp.prototype, name, { value });

for (const name of ["png", "jpeg", "webp", "avif", "raw", "gif", "tiff", "jp2", "jxl"]) {
  define(name, function (options) {
    return this.toFormat(name, options);
  });
}

// No metadata is written, and the engine has a time limit of its own.
for (const name of "timeout withMetadata keepMetadata keepExif keepIccProfile keepXmp withDensity".split(" ")) {
  define(name, function () {
    return this;
  });
}

const LACKING = `trim affine sharpen erode dilate median unflatten gamma normalise normalize clahe convolve threshold boolean linear recomb tint heif tile
  pipelineColourspace pipelineColorspace extractChannel joinChannel bandbool withExif withExifMerge withIccProfile withXmp keepGainMap withGainMap pipe on write end`;

for (const name of LACKING.split(/\s+/)) {
  define(name, () => {
    throw lacking(`${name}()`);
  });
}

function sharp(source?: unknown, given?: unknown): Sharp {
  if (Array.isArray(source)) throw lacking("the joining of images", "Use composite.");
  const isOptions = isObject(source) && Object.getPrototypeOf(source) === Object.prototype;
  const options = only("sharp()", isOptions ? source : given, INPUT_OPTIONS);
  return new Sharp({ inputs: [[isOptions ? undefined : source, options]], steps: {}, layers: [] });
}

const named = (names: string[]): Props => Object.fromEntries(names.map((name) => [name, name]));

export default Object.assign(sharp, {
  fit: named(FITS),
  gravity: gravities,
  position: positions,
  strategy: strategies,
  kernel: named(["nearest", "linear", "cubic", "mitchell", "lanczos2", "lanczos3"]),
  format: Object.fromEntries(Object.keys(QUALITIES).map((id) => [id, { id }])),
  cache: (): Props => ({}),
  concurrency: (): number => 1,
  simd: (): boolean => false,
});
