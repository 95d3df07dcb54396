// Runs the package stylus, which reads its imports through node:fs.

import { Fault, find, load } from "kastro:tool";

interface Renderer {
  define(name: string, value: unknown): void;
  render(): string;
  sourcemap?: Compiler.Output["map"];
}

interface Options {
  paths?: string[];
  define?: Record<string, unknown>;
}

export async function compile({ path, css, map, options }: Compiler.Input<Options | null>): Promise<Compiler.Output> {
  const stylus = (await load<{ default: (source: string, options: object) => Renderer }>("stylus")).default;
  const renderer = stylus(css, {
    ...options,
    filename: path,
    paths: [...(options?.paths ?? []), "/site/node_modules", find("stylus").replace(/(?<=\/node_modules)\/.*/, ""), "/site"],
    cache: false,
    sourcemap: map && { comment: false, basePath: "/site" },
  });
  for (const [name, value] of Object.entries(options?.define ?? {})) renderer.define(name, value);
  try {
    return { css: renderer.render(), map: renderer.sourcemap };
  } catch (thrown) {
    // The message is the place, some lines of the source, an empty line, the cause, and a stack.
    const [, file, line, column, cause] = /^(.+):(\d+):(\d+)\n[^]*?\n\n(.+)/.exec((thrown as Error).message) ?? [];
    if (!file) throw thrown;
    throw new Fault(cause!, undefined, { path: file, line: Number(line), column: Number(column) });
  }
}
