// Finds the colours and the numbers in the text of a value.

export interface Colour {
  start: number;
  text: string;
}

const CANDIDATE = /url\([^)]*\)|"[^"]*"|'[^']*'|--[\w-]+|#[\da-f]{3,8}\b|\b(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color)\([^()]*\)|\b[a-z]+(?![\w(-])/gi;
const KEYWORD = /^(inherit|initial|unset|revert|currentcolor)$/i;

export function coloursIn(value: string): Colour[] {
  return Array.from(value.matchAll(CANDIDATE), (match) => ({ start: match.index, text: match[0] })).filter(
    ({ text }) => !KEYWORD.test(text) && CSS.supports("color", text),
  );
}

/** Returns a colour as #rrggbb, which is all that a picker knows, and its opacity as two more digits unless it is full. */
export function toHex(colour: string): { rgb: string; alpha: string } {
  const context = new OffscreenCanvas(2, 1).getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.fillStyle = colour;
  context.fillRect(0, 0, 1, 1);
  // A translucent pixel has lost digits, so the channels come from an opaque one.
  context.fillStyle = `rgb(from ${colour} r g b / 1)`;
  context.fillRect(1, 0, 1, 1);
  const digits = Array.from(context.getImageData(0, 0, 2, 1).data, (byte) => byte.toString(16).padStart(2, "0"));
  return { rgb: "#" + digits.slice(4, 7).join(""), alpha: digits[3] === "ff" ? "" : (digits[3] as string) };
}

/** Adds to the number at the caret, or else to the first. It returns the new text, and where that number starts. */
export function nudge(value: string, caret: number, by: number): { text: string; at: number } | undefined {
  const tokens = value.matchAll(/url\([^)]*\)|"[^"]*"|'[^']*'|#\w+|-*[a-z_][\w-]*|(-?\d*\.?\d+)[a-z%]*/gi);
  const numbers = Array.from(tokens).filter((match) => match[1] !== undefined);
  const match = numbers.find(({ index, 0: text }) => index <= caret && caret <= index + text.length) ?? numbers[0];
  if (!match) return undefined;
  const digits = match[1] as string;
  const next = String(Number((Number(digits) + by).toFixed(4)));
  return { text: value.slice(0, match.index) + next + value.slice(match.index + digits.length), at: match.index };
}

/** Returns the declarations in some CSS, from an offset to the end of their block. */
export function declarationsAt(css: string, start: number): string[] {
  const tokens = /\\[^]|"(?:\\[^]|[^"\\])*(?:"|$)|'(?:\\[^]|[^'\\])*(?:'|$)|\/\*[^]*?(?:\*\/|$)|[;()[\]{}]|$/g;
  const declarations: string[] = [];
  let depth = 0;
  tokens.lastIndex = start;
  for (const { 0: token, index } of css.matchAll(tokens)) {
    if (depth === 0 && (token === ";" || token === "}" || token === "")) {
      declarations.push(css.slice(start, index));
      start = index + 1;
      if (token !== ";") break;
    } else if (/^[([{]$/.test(token)) depth++;
    else if (/^[)\]}]$/.test(token)) depth--;
  }
  return declarations;
}
