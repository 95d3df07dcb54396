// A worker that answers a picture's address with its main colours, by median cut.

type Pixel = [number, number, number];

export interface Palette {
  src: string;
  colours: string[];
}

const CHANNELS = [0, 1, 2] as const;
const SIDE = 48;

async function pixelsOf(src: string): Promise<Pixel[]> {
  const bitmap = await createImageBitmap(await (await fetch(src)).blob());
  const canvas = new OffscreenCanvas(SIDE, SIDE).getContext("2d") as OffscreenCanvasRenderingContext2D;
  canvas.drawImage(bitmap, 0, 0, SIDE, SIDE);
  const { data } = canvas.getImageData(0, 0, SIDE, SIDE);
  return Array.from({ length: SIDE * SIDE }, (_, i) => [data[4 * i], data[4 * i + 1], data[4 * i + 2]]);
}

/** Halves the group that is widest in some channel, until there are enough. */
function cut(pixels: Pixel[], count: number): Pixel[][] {
  const groups = [pixels];
  while (groups.length < count) {
    const spreads = groups.flatMap((group) =>
      CHANNELS.map((channel) => {
        const values = group.map((pixel) => pixel[channel]);
        return { group, channel, range: Math.max(...values) - Math.min(...values) };
      }),
    );
    const { group, channel } = spreads.reduce((a, b) => (b.range > a.range ? b : a));
    groups.push(group.sort((a, b) => a[channel] - b[channel]).splice(group.length >> 1));
  }
  return groups;
}

function mean(group: Pixel[]): string {
  const levels = CHANNELS.map((channel) => Math.round(group.reduce((sum, pixel) => sum + pixel[channel], 0) / group.length));
  return "#" + levels.map((level) => level.toString(16).padStart(2, "0")).join("");
}

onmessage = async ({ data: src }: MessageEvent<string>) => {
  postMessage({ src, colours: cut(await pixelsOf(src), 5).map(mean).sort() } satisfies Palette);
};
