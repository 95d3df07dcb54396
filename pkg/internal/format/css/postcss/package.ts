// The package postcss, and as much of its types as is used here.

import { find, loadSync } from "kastro:tool";

export interface Node {
  type: string;
  name?: string;
  params: string;
  nodes?: Node[];
  source?: { input: { file?: string }; start?: { line: number; column: number } };
  append(nodes: Node | Node[]): Node;
  replaceWith(nodes: Node[]): Node;
  walkAtRules(name: string, visit: (rule: Node) => void): void;
}

export interface Result {
  css: string;
  map?: { toJSON(): Compiler.Output["map"] };
  warnings(): { text: string; plugin?: string; node?: Node }[];
}

export interface PostCSS {
  (plugins: Plugin[]): { process(root: Node, options: object): Promise<Result> };
  parse(css: string, options: object): Node;
  atRule(fields: object): Node;
}

export type Plugin = { postcssPlugin?: string; postcss?: boolean; default?: Plugin } & ((options?: unknown) => Plugin);

/** Returns the path of a package. With pnpm, one that only others depend on is found only from them. */
export function locate(name: string, dependents: string[][]): string {
  const through = (chain: string[]): string => chain.reduce((from, next) => from && (find(next, from) || find(next + "/package.json", from)), "/site/_");
  return [[], ...dependents].map((chain) => through([...chain, name])).find(Boolean) ?? name;
}

export const loadPostCSS = (): PostCSS => loadSync(locate("postcss", [["tailwindcss"], ["astro", "vite"], ["autoprefixer"], ["@tailwindcss/postcss"]]));
