// @resvg/resvg-js. Each question reads the SVG afresh, and Go remembers the answers.

import { Fault, type Props, askAndReport, describe } from "kastro:core";
import { type Bytes, asBuffer, files, fromBase64, isBytes, toBase64 } from "./bytes";

type Request = Omit<Bridge.DrawRequestIn, "want">;

interface FontOptions {
  fontFiles?: string[];
  fontDirs?: string[];
  fontBuffers?: Bytes[];
}

export class BBox {
  x = 0;
  y = 0;
  width = 0;
  height = 0;
}

export class RenderedImage {
  readonly #request: Request;
  readonly #drawn: Bridge.Drawn;

  constructor(request: Request) {
    this.#request = request;
    this.#drawn = askAndReport("card.draw", { ...request, want: "png" });
  }

  asPng(): Uint8Array {
    return fromBase64(this.#drawn.data);
  }

  get pixels(): Uint8Array {
    return fromBase64(askAndReport("card.draw", { ...this.#request, want: "pixels" }).data);
  }

  get width(): number {
    return this.#drawn.width;
  }

  get height(): number {
    return this.#drawn.height;
  }
}

function fontsOf({ fontFiles = [], fontDirs = [], fontBuffers = [] }: FontOptions): string[] {
  const found = fontDirs.flatMap((folder) => files().readdirSync(folder, { recursive: true }).filter((name) => /\.(ttf|otf|ttc|otc)$/i.test(name)).map((name) => `${folder}/${name}`));
  return [...fontBuffers, ...[...fontFiles, ...found].map((file) => files().readFileSync(file))].map(toBase64);
}

export class Resvg {
  #request: Request;

  constructor(svg: unknown, options?: Props | null) {
    if (typeof svg !== "string" && !isBytes(svg)) throw new Fault(`Resvg takes the text or the bytes of an SVG, and not ${describe(svg)}`, "If it comes from satori, await it.");
    const { fitTo, font: given, logLevel: _, ...rest } = options ?? {};
    const { fontFiles: _1, fontDirs: _2, fontBuffers: _3, loadSystemFonts: _4, ...font } = (given ?? {}) as Props;
    const text = typeof svg === "string" ? svg : asBuffer(svg).toString();
    const fonts = text.includes("text>") ? fontsOf((given ?? {}) as FontOptions) : [];
    this.#request = { svg: text, fonts, options: { ...rest, font }, fitTo: (fitTo as Bridge.FitIn | undefined) ?? { mode: "original" } };
  }

  #ask(want: Bridge.DrawRequestIn["want"]): Bridge.Drawn {
    return askAndReport("card.draw", { ...this.#request, want });
  }

  #box(want: "bounds" | "innerBounds"): BBox | undefined {
    const { bounds } = this.#ask(want);
    return bounds ? Object.assign(new BBox(), bounds) : undefined;
  }

  render(): RenderedImage {
    return new RenderedImage(this.#request);
  }

  toString(): string {
    return fromBase64(this.#ask("simplified").data).toString();
  }

  getBBox(): BBox | undefined {
    return this.#box("bounds");
  }

  innerBBox(): BBox | undefined {
    return this.#box("innerBounds");
  }

  cropByBBox(box: BBox): void {
    this.#request = { ...this.#request, crop: { x: box.x, y: box.y, width: box.width, height: box.height } };
  }

  imagesToResolve(): string[] {
    return this.#ask("remoteImages").remote ?? [];
  }

  resolveImage(href: string, data: Bytes): void {
    this.#request = { ...this.#request, images: { ...this.#request.images, [href]: toBase64(data) } };
  }

  get width(): number {
    return this.#ask("size").width;
  }

  get height(): number {
    return this.#ask("size").height;
  }
}

export async function renderAsync(svg: unknown, options?: Props | null): Promise<RenderedImage> {
  return new Resvg(svg, options).render();
}

export default { BBox, RenderedImage, Resvg, renderAsync };
