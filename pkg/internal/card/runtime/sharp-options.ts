// Reads the arguments of sharp's calls.

import { Fault, type Props, describe, isObject } from "kastro:core";
import { files, isBytes, toBase64 } from "./bytes";

export function lacking(what: string, hint = "The page on social cards, in Kastro's manual, lists what it has. Do the rest to the file beforehand."): Fault {
  return new Fault(`Kastro stands in for sharp, and lacks ${what}`, hint);
}

/** Returns some options, of which none may be set but those that are named. */
export function only(call: string, options: unknown, names: string): Props {
  if (options === undefined || options === null) return {};
  if (!isObject(options)) throw new Fault(`the options of sharp's ${call} cannot be ${describe(options)}`, "Give an object.");
  const other = Object.entries(options).find(([name, value]) => value && !names.split(" ").includes(name));
  if (other) throw lacking(`the option ${other[0]} of ${call}`);
  return options as Props;
}

export function number(name: string, value: unknown, least: number, most: number, whole = false): number {
  if (typeof value === "number" && value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
  const given = typeof value === "number" || typeof value === "string" ? JSON.stringify(value) : describe(value);
  throw new Fault(`sharp's ${name} must be a ${whole ? "whole " : ""}number from ${least} to ${most}, but is ${given}`, whole ? "Round it, and turn text into a number." : "Give one in that range.");
}

export const pixels = (name: string, value: unknown, least = 1): number => number(name, value, least, 100_000_000, true);

export function colour(value: unknown = "black"): string {
  if (!isObject(value)) return String(value as string);
  const { r = 0, g = 0, b = 0, alpha = 1 } = only("a colour", value, "r g b alpha");
  return `rgba(${[r, g, b].map((part) => number("colour", part, 0, 255)).join()},${number("alpha", alpha, 0, 1).toFixed(4)})`;
}

export const gravities = { center: 0, centre: 0, north: 1, east: 2, south: 3, west: 4, northeast: 5, southeast: 6, southwest: 7, northwest: 8 };
export const positions = { top: 1, right: 2, bottom: 3, left: 4, "right top": 5, "right bottom": 6, "left bottom": 7, "left top": 8 };
export const strategies = { entropy: 16, attention: 17 };

export function gravity(value: unknown = 0): Bridge.GravityIn {
  const code = typeof value === "number" ? value : ({ ...gravities, ...positions, ...strategies } as Record<string, number>)[String(value as string)];
  const name = Object.entries({ centre: 0, ...positions }).find((entry) => entry[1] === code)?.[0];
  if (!name) throw lacking(`the position ${JSON.stringify(value)}`, 'Name a side or a corner, such as "top" or "left bottom".');
  return { x: Number(name.includes("right")) - Number(name.includes("left")), y: Number(name.includes("bottom")) - Number(name.includes("top")) };
}

/** These bear on how sharp reads a file, and not on its pixels. */
export const INPUT_OPTIONS = "density raw create autoOrient failOn failOnError limitInputPixels unlimited sequentialRead";

export function inputOf(source: unknown, options: Props): Bridge.EditInputIn {
  const size = ({ width, height, channels }: Props): Bridge.EditInputIn => ({ width: pixels("width", width), height: pixels("height", height), channels: number("channels", channels, 1, 4, true) });
  if (options.create) {
    const create = only("create", options.create, "width height channels background");
    return { ...size(create), fill: colour(create.background) };
  }
  if (typeof source === "string" && source.trimStart().startsWith("<")) throw new Fault("sharp takes text for the name of a file", "Give it the bytes of the SVG: sharp(Buffer.from(svg)).");
  if (typeof source !== "string" && !isBytes(source)) {
    throw source === undefined ? lacking("streams", "Give it the file: sharp(bytes), or sharp(path).") : new Fault(`sharp cannot read ${describe(source)}`, "Give it bytes, or the path of a file.");
  }
  const data = toBase64(typeof source === "string" ? files().readFileSync(source) : source);
  if (options.raw) return { data, ...size(options.raw as Props), premultiplied: !!(options.raw as Props).premultiplied };
  return { data, density: options.density === undefined ? undefined : number("density", options.density, 1, 100_000), autoOrient: !!options.autoOrient };
}
