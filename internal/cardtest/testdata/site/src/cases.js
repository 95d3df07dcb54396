// Each case runs under Node and in Kastro, and gives a picture or some data. A picture's case
// starts with the most that a channel may differ by, on average and out of 255.
import { Resvg, renderAsync } from "@resvg/resvg-js";
import satori from "satori";
import { html } from "satori-html";
import sharp from "sharp";
import { dataURL, read, shapes, svg, words } from "./drawings.js";

const font = { fontFiles: ["files/medium.ttf", "files/smallcaps.ttf"], loadSystemFonts: false, defaultFontFamily: "Go Medium" };
const drawn = (text, options) => new Resvg(text, options).render().asPng();
const photo = () => sharp("files/photo.jpg");
const logo = () => sharp(read("logo.png"));
const png = (image) => image.png().toBuffer();
const pick = (object, keys) => keys.split(" ").map((key) => object[key]);
const about = async (image) => pick(await image.metadata(), "format width height channels hasAlpha orientation space autoOrient");
const info = async (image) => pick((await image.toBuffer({ resolveWithObject: true })).info, "format width height");

const card = () =>
  satori(
    html`<div tw="flex w-full h-full p-6 text-white" style="background-image: linear-gradient(135deg, #0f172a, #7c3aed)">
      <div tw="flex flex-col justify-between w-full p-5 rounded-2xl border-2 border-pink-300" style="background: #1e293b; box-shadow: 0 8px 16px black">
        <h1 tw="m-0 text-3xl" style="text-shadow: 2px 2px 4px red">Shipping fast &amp; small: a title that wraps</h1>
        <div tw="flex items-center"><img src="${dataURL("photo.jpg")}" width="48" height="48" tw="mr-3 rounded-full" /> by Ada</div>
      </div>
    </div>`,
    { width: 480, height: 252, fonts: [{ name: "Go Medium", data: read("medium.ttf") }] },
  );

export const pictures = {
  "resvg-shapes": [0.1, () => drawn(shapes)],
  "resvg-words": [0.1, () => drawn(Buffer.from(words), { font, fitTo: { mode: "width", value: 450 } })],
  "resvg-satori": [0.1, async () => (await renderAsync(await card(), { background: "rgba(255, 0, 0, .5)" })).asPng()],
  "resvg-cropped": [0.1, () => drawn(shapes, { fitTo: { mode: "zoom", value: 0.5 }, crop: { left: 10, top: 5, right: 90 } })],
  "resvg-bounds": [0.1, () => {
    const resvg = new Resvg(svg('<circle cx="90" cy="70" r="30" fill="teal"/>'));
    resvg.cropByBBox(resvg.getBBox());
    return resvg.render().asPng();
  }],
  "resvg-resolved": [0.1, () => {
    const resvg = new Resvg(svg('<image href="http://127.0.0.1/logo.png" width="80" height="60"/><image href="files/logo.png" x="100" width="80" height="60"/>'));
    for (const href of resvg.imagesToResolve()) resvg.resolveImage(href, read("logo.png"));
    return resvg.render().asPng();
  }],

  // sharp draws SVG with librsvg.
  "sharp-satori": [2, async () => png(sharp(Buffer.from(await card())))],
  "sharp-shapes": [2, () => sharp(Buffer.from(shapes)).toBuffer()],
  "sharp-svg-larger": [2, () => png(sharp(Buffer.from(shapes)).resize(555))],
  "sharp-svg-far": [0.5, () => png(sharp(Buffer.from(`<svg width="40" height="30"><circle cx="50%" cy="50%" r="9" fill="rebeccapurple"/><g opacity=".5"><path d="M0 150h9v9zM5 150h9v9z"/><path d="M0 150h9v9z"/></g></svg>`)).resize(60))],
  "sharp-svg-dense": [1, () => png(sharp(Buffer.from(svg('<circle cx="5" cy="5" r="4"/>', 'viewBox="0 0 10 12"')), { density: 300 }))],

  cover: [1.5, () => png(photo().resize(101, 40))],
  "cover-corner": [1.5, () => png(photo().resize({ width: 50, height: 90, position: "right top" }))],
  contain: [1.5, () => png(logo().resize(63, 90, { fit: "contain", background: { r: 255, g: 0, b: 0, alpha: 0.5 } }))],
  fill: [1.5, () => png(photo().resize(60, 130, { fit: sharp.fit.fill }))],
  inside: [1.5, () => png(photo().resize(77, 77, { fit: "inside" }))],
  outside: [1.5, () => png(photo().resize(77, 77, { fit: "outside" }))],
  larger: [2, () => png(logo().resize(null, 150))],
  "not-larger": [0.5, () => png(logo().resize(500, 30, { withoutEnlargement: true }))],
  extract: [1.5, () => png(photo().extract({ left: 20, top: 10, width: 200, height: 100 }).resize(100).extract({ left: 5, top: 5, width: 60, height: 30 }))],
  extend: [0.5, () => png(logo().extend({ top: 4, left: 9, background: "hsl(200, 80%, 40%)" }))],
  "turn-first": [1.5, () => png(photo().rotate(90).flop().resize(60, 50))],
  "turn-last": [1.5, () => png(photo().resize(80).rotate(-90).flip())],
  "turn-within": [2, () => png(photo().resize(60, 50).rotate(90))],
  upright: [1.5, () => png(sharp("files/turned.jpg").rotate().resize(120))],
  "as-stored": [1.5, () => png(sharp("files/turned.jpg").resize(180))],
  "wide-gamut": [1, () => png(sharp("files/p3.jpg"))],
  flatten: [0.5, () => png(logo().flatten({ background: "#0af" }))],
  grey: [1, () => png(photo().greyscale())],
  blur: [1, () => png(photo().blur(4))],
  modulate: [1.5, () => png(photo().modulate({ brightness: 0.7, saturation: 1.2, hue: 40 }))],
  negate: [0.5, () => png(logo().negate({ alpha: false }))],
  layers: [1, async () => png(
    sharp({ create: { width: 301, height: 201, channels: 4, background: "navy" } }).composite([
      { input: await png(photo().resize(200)), blend: "screen" },
      { input: "files/logo.png", gravity: "southeast" },
      { input: read("logo.png"), top: -10, left: 30, blend: "multiply" },
      { input: { create: { width: 20, height: 20, channels: 4, background: "#f008" } }, gravity: sharp.gravity.west },
    ]),
  )],
  avatar: [1.5, () => png(photo().resize(128, 128).composite([{ input: Buffer.from(svg('<circle cx="64" cy="64" r="64"/>', 'width="128" height="128"')), blend: "dest-in" }]))],
  tiles: [1, () => png(photo().composite([{ input: read("logo.png"), tile: true, gravity: "northwest" }]))],
  raw: [0.5, async () => {
    const { data, info } = await logo().ensureAlpha().raw().toBuffer({ resolveWithObject: true });
    return png(sharp(data, { raw: info }));
  }],
  jpeg: [3, () => logo().jpeg({ quality: 95, mozjpeg: true }).toBuffer()],
  webp: [3, () => photo().resize(120).toFormat("webp", { quality: 90 }).toBuffer()],
};

export const data = {
  metadata: () => Promise.all([photo(), logo(), sharp("files/turned.jpg").resize(5), sharp(Buffer.from(shapes))].map(about)),
  formats: () => Promise.all([photo().resize(9), logo(), logo().webp(), photo().resize(4, 4, { fit: "inside" }).raw()].map(info)),
  channels: () => Promise.all([photo(), photo().ensureAlpha(), logo().removeAlpha(), photo().greyscale()].map(async (image) => (await image.resize(4, 4).raw().toBuffer()).length)),
  clones: async () => {
    const base = photo().resize(40);
    return Promise.all([base.clone().rotate(90).png(), base].map(info));
  },
  stats: async () => {
    const { dominant, isOpaque, channels } = await logo().flatten().stats();
    return [dominant, isOpaque, channels.length, pick(channels[3], "min max sum")];
  },
  resvg: () => {
    const resvg = new Resvg(svg('<rect x="1" y="2" width="3" height="4" fill="red" opacity=".5"/>', 'width="6" height="7"'), { fitTo: { mode: "height", value: 14 } });
    const image = resvg.render();
    return [resvg.width, resvg.height, image.width, image.height, [...image.pixels], pick(resvg.innerBBox(), "x y width height"), resvg.toString()];
  },
  satori: card,
};

/** Returns the file name and the content of each case. */
export const all = [
  ...Object.entries(pictures).map(([name, [limit, make]]) => [`${name}@${limit}`, make]),
  ...Object.entries(data).map(([name, make]) => [name, async () => JSON.stringify(await make())]),
];
