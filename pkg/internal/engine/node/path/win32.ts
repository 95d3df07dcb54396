// node:path/win32, which packages use to take apart paths of either kind.

import posix from "../path";

/** A drive or a share, and a first separator. */
const ROOT = /^(?:[a-z]:|[\\/]{2}[^\\/]+[\\/]+[^\\/]+)?[\\/]?/i;

const forward = (path: string): string => (typeof path === "string" ? path.replaceAll("\\", "/") : path);
const backward = (path: string): string => path.replaceAll("/", "\\");
const rootOf = (path: string): string => ROOT.exec(path)![0];
const isAbsolute = (path: string): boolean => /^([a-z]:)?\//i.test(forward(path));

function normalize(path: string): string {
  const device = rootOf(path).replace(/[\\/]$/, "");
  return backward(device + posix.normalize(forward(path.slice(device.length)) || (device.length > 2 ? "/" : "")));
}

const join = (...paths: string[]): string => normalize(paths.filter(Boolean).join("\\"));

function resolve(...paths: string[]): string {
  const whole = normalize(paths.reduce((base, path) => (isAbsolute(path) ? (/^[\\/](?![\\/])/.test(path) ? rootOf(base).slice(0, -1) : "") + path : `${base}\\${path}`), posix.resolve()));
  return whole === rootOf(whole) ? whole : whole.replace(/\\$/, "");
}

function parse(path: string): ReturnType<typeof posix.parse> {
  const root = rootOf(path);
  const parts = posix.parse(forward(path.slice(root.length)));
  return { ...parts, root, dir: path.slice(0, root.length + parts.dir.length) };
}

const win32 = {
  sep: "\\",
  delimiter: ";",
  posix,
  isAbsolute,
  normalize,
  join,
  resolve,
  parse,
  dirname: (path: string): string => parse(path).dir || ".",
  extname: (path: string): string => parse(path).ext,
  basename: (path: string, suffix?: string): string => posix.basename(parse(path).base, suffix),
  format: (parts: Parameters<typeof posix.format>[0]): string => {
    const dir = parts.dir || parts.root || "";
    return dir + (dir && dir !== parts.root ? "\\" : "") + posix.format({ ...parts, root: "", dir: "" });
  },
  relative(from: string, to: string): string {
    const [start, end] = [resolve(from), resolve(to)];
    if (rootOf(start).toLowerCase() !== rootOf(end).toLowerCase()) return end;
    return backward(posix.relative("/" + forward(start.slice(rootOf(start).length)), "/" + forward(end.slice(rootOf(end).length))));
  },
  toNamespacedPath: (path: string): string => path,
};

export default Object.assign(win32, { win32 });
