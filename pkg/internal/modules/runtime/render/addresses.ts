// What the page's script and its tags need for the files that Go gives addresses later.

import type { Value } from "../link/heap";
import type { Props } from "../values/markup";

/** Starts what importing a script gives; see render.scriptMark. */
const SCRIPT_MARK = "<!--kastro:script:";

/** Splits the props of a <script> whose src is bundled into the mark to put before it, and the rest. */
export function bundledScript(props: Props): { mark: string; props: Props } | undefined {
  const { src, type: _, ...rest } = props;
  return typeof src === "string" && src.startsWith(SCRIPT_MARK) && /^\d+-->$/.test(src.slice(SCRIPT_MARK.length)) ? { mark: src, props: rest } : undefined;
}

/** Gives a base to a file: URL that the script rebuilds, since a path takes the place of its text. */
export function withBase(description: { kind?: string; name?: string; args?: Value[] }): object {
  const { kind, name, args = [] } = description;
  const isFile = kind === "construct" && name === "URL" && String(args[0]?.json as string).startsWith("file:///");
  return isFile ? { ...description, args: [...args, { code: "location" }] } : description;
}
