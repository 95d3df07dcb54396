// kastro/card.

import { Fault, Node, type Props, Template, askAndReport, describe, fontFiles, isObject, render } from "kastro:core";
import { fromBase64, isBytes, toBase64 } from "./bytes";

type Satori = (element: unknown, options: Props) => Promise<string>;

/** Returns a font as satori takes it. */
function faceOf(font: unknown): Props {
  const file = fontFiles.get(font as object);
  if (file !== undefined) {
    const { family, weight, style } = font as Record<string, string>;
    return { name: family, weight: /^\d+$/.test(weight ?? "") ? Number(weight) : 400, style: style === "normal" ? style : "italic", data: fromBase64(askAndReport("card.font", file)) };
  }
  if (isObject(font) && "data" in font && isBytes(font.data)) return font as Props;
  throw new Fault(`a picture's font cannot be ${describe(font)}`, 'Import the file, and list it: import Inter from "./Inter.ttf", and fonts: [Inter].');
}

function side(name: string, value: unknown): number | undefined {
  if (value === undefined || (Number.isInteger(value) && (value as number) > 0)) return value as number | undefined;
  throw new Fault(`${name} must be a whole number of pixels`, "Write width: 1200, height: 630.");
}

/** Returns the picture as an SVG to draw. */
async function requestFor(picture: unknown, { satori, fonts = [], background, ...rest }: Props): Promise<Bridge.DrawRequestIn> {
  const [width, height] = [side("width", rest.width), side("height", rest.height)];
  const faces = [fonts].flat().map(faceOf);
  const request: Bridge.DrawRequestIn = { want: "png", options: { background }, fitTo: { mode: "original" } };
  const isJSX = picture instanceof Template || picture instanceof Node;
  if (satori !== undefined) {
    if (typeof satori !== "function") throw new Fault(`satori cannot be ${describe(satori)}`, 'Import it without braces: import satori from "satori".');
    if (faces.length === 0) throw new Fault("satori needs a font", 'Import one, and list it: import Inter from "./Inter.ttf", and fonts: [Inter].');
    const element = isJSX ? await (picture as unknown as { type(): unknown }).type() : picture;
    request.svg = await (satori as Satori)(element, { ...(!width && !height && { width: 1200, height: 630 }), ...rest, fonts: faces });
  } else {
    const unknown = Object.keys(rest).find((name) => name !== "width" && name !== "height");
    if (unknown) throw new Fault(`png has no option named ${unknown}`, "Its options are width, height, fonts, background and satori.");
    if (width && height) throw new Fault("an SVG keeps its shape, so it takes a width or a height", "Remove one of them. To lay out HTML at a size, pass satori.");
    if (!isJSX && typeof picture !== "string") throw new Fault(`a picture cannot be ${describe(picture)}`, "Give an <svg> in JSX, or the text of one.");
    request.svg = isJSX ? await render(picture, false) : picture;
    request.isHTML = isJSX;
    if (width ?? height) request.fitTo = { mode: width ? "width" : "height", value: width ?? height };
  }
  if (request.svg.includes("</text>")) request.fonts = faces.map(({ data }) => toBase64(data as Uint8Array));
  return request;
}

export async function png(picture: unknown, options: Props = {}): Promise<Uint8Array<ArrayBuffer>> {
  const { stack } = new Error(); // after an await, the caller is no longer in it
  try {
    return new Uint8Array(fromBase64(askAndReport("card.draw", await requestFor(await picture, options), stack).data));
  } catch (error) {
    throw error instanceof Error ? Object.assign(error, { stack }) : error;
  }
}
