// Runs the package sass. Go finds and reads each file, so Sass itself touches none.

import { ask, Fault, find, load, type Place, warn } from "kastro:tool";

interface Span {
  url?: URL;
  start: { line: number; column: number };
}

interface Sass {
  compileString(source: string, options: object): { css: string; sourceMap?: Compiler.Output["map"] };
}

// With file:, Sass would look on disk before it asks the importer.
const SCHEME = "kastro:";
const urlOf = (path: string): URL => new URL(SCHEME + encodeURI(path).replace(/[?#]/g, encodeURIComponent));
const pathOf = (url: URL): string => decodeURIComponent(url.pathname);
const syntaxOf = (lang: string): string => (lang === "sass" ? "indented" : lang === "css" ? "css" : "scss");
const placeOf = (span?: Span): Place | undefined => (span?.url ? { path: pathOf(span.url), line: span.start.line + 1, column: span.start.column + 1 } : undefined);

/** Returns the innermost line in the site's own files. A line of the stack reads "kastro:/site/a.scss 3:5  mixin()". */
function ownPlace(stack = ""): Place | undefined {
  for (const [, path, line, column] of stack.matchAll(/^kastro:(\S+) (\d+):(\d+)/gm)) {
    if (!path!.includes("/node_modules/")) return { path: decodeURIComponent(path!), line: Number(line), column: Number(column) };
  }
  return undefined;
}

async function loadSass(): Promise<Sass> {
  if (!find("sass") && find("sass-embedded")) {
    throw new Fault("sass-embedded starts a program, which a build cannot do", "Install the same compiler as JavaScript: npm install -D sass");
  }
  return (await load<{ default: Sass }>(find("sass") || "sass")).default;
}

export async function compile({ path, css, lang, map, options }: Compiler.Input<{ charset?: boolean; fatalDeprecations?: string[] } | null>): Promise<Compiler.Output> {
  const sass = await loadSass();
  const texts = new Map<string, string>();
  const importer = {
    nonCanonicalScheme: "pkg",
    canonicalize(url: string, context: { containingUrl: URL | null }): URL | null {
      // Sass first tries the address that it has worked out itself, and then asks with the path as it was written.
      if (url.startsWith(SCHEME)) return null;
      const from = context.containingUrl ? pathOf(context.containingUrl) : path;
      const sheet = ask<Compiler.Sheet>("sheet", { specifier: decodeURIComponent(url).replace(/^pkg:|^(file:\/\/)?\/site(?=\/)/, ""), from });
      if (sheet) texts.set(sheet.path, sheet.text);
      return sheet && urlOf(sheet.path);
    },
    load: (url: URL) => ({ contents: texts.get(pathOf(url)), syntax: syntaxOf(url.pathname.split(".").at(-1)!), sourceMapUrl: url }),
  };
  const logger = {
    // What is deprecated still gives the right CSS.
    warn(message: string, about: { deprecation: boolean; span?: Span; stack?: string }) {
      if (!about.deprecation) warn(message, undefined, ownPlace(about.stack) ?? placeOf(about.span));
    },
    debug: (message: string) => console.log(message),
  };
  try {
    const result = sass.compileString(css, {
      url: urlOf(path),
      syntax: syntaxOf(lang),
      importers: [importer],
      logger,
      sourceMap: map,
      charset: false,
      quietDeps: true,
      fatalDeprecations: options?.fatalDeprecations,
    });
    return { css: result.css, map: result.sourceMap };
  } catch (thrown) {
    const { sassMessage, sassStack, span } = thrown as { sassMessage?: string; sassStack?: string; span?: Span };
    if (sassMessage === undefined) throw thrown;
    const hint = sassMessage.startsWith("Can't find stylesheet") ? "Check the path, which starts at this file's folder, or install the package." : undefined;
    throw new Fault(sassMessage, hint, ownPlace(sassStack) ?? placeOf(span));
  }
}
