// An entry's body stays in Go. A component leaves a mark where it goes, or for MDX runs its module.

import { importModule } from "../loader/loader";
import { ask, depend } from "../page";
import { Node, type Props, Template } from "../values/markup";
import { unpack } from "./data";

export const bodyMark = (index: number): string => "<!--kastro:body:" + index + "-->";

export function bodyComponent(index: number, module: number | "markdown"): (props: Props) => unknown {
  if (module === "markdown") return () => new Template(-1, [bodyMark(index)]);
  return async function Content(props) {
    depend("entryBody", index);
    return new Node(-1, (await importModule(module)).default, props);
  };
}

/** Returns an entry's data with the fields that plugins have set. */
export function processedFrontmatter(index: number, data: Props): Props {
  const fields = ask("processedFields", index);
  return fields ? { ...data, ...(unpack(fields, false) as Props) } : data;
}
