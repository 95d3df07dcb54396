// Runs the package less. Go finds and reads each stylesheet.

import { ask, Fault, load } from "kastro:tool";

interface Less {
  FileManager: new () => object;
  render(source: string, options: object): Promise<{ css: string; map?: string }>;
}

export async function compile({ path, css, map, options }: Compiler.Input<object | null>): Promise<Compiler.Output> {
  const less = (await load<{ default: Less }>("less")).default;
  // Less's own file manager keeps the JavaScript of @plugin, and the files of data-uri().
  const isSheet = (_name: string, _folder: string, { mime, rawBuffer }: { mime?: string; rawBuffer?: boolean }): boolean => mime !== "application/javascript" && !rawBuffer;
  const manager = Object.assign(new less.FileManager(), {
    supports: isSheet,
    supportsSync: () => false,
    loadFile(specifier: string, folder: string) {
      const sheet = ask<Compiler.Sheet>("sheet", { specifier, from: folder + "/_" });
      return sheet ? Promise.resolve({ filename: sheet.path, contents: sheet.text }) : Promise.reject({ type: "File", message: `cannot find "${specifier}"` });
    },
  });
  const plugin = { install: (_: unknown, plugins: { addFileManager(manager: object): void }) => plugins.addFileManager(manager) };
  try {
    const sourceMap = map ? { sourceMap: { disableSourcemapAnnotation: true, sourceMapBasepath: "" } } : {};
    const result = await less.render(css, { ...options, filename: path, plugins: [plugin], ...sourceMap });
    return { css: result.css, map: result.map ? (JSON.parse(result.map) as Compiler.Output["map"]) : undefined };
  } catch (thrown) {
    const { message, filename, line, column } = thrown as { message: string; filename?: string; line?: number; column?: number };
    if (!filename) throw thrown;
    throw new Fault(message, undefined, { path: filename, line: line ?? 1, column: (column ?? 0) + 1 });
  }
}
