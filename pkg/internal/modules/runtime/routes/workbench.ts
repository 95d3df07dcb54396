// What the workbench needs of a render. Nothing here runs for a page of the site.

import { Fault } from "../page";
import { describe } from "../render/html";
import { pictures } from "../values/kinds";
import type { Node } from "../values/markup";
import { standIns } from "../values/standins";

/** Gives a node an attribute that names its source, unless a component would see that among its props. */
export function traced(node: Node, attribute: string, source: string): Node {
  const tag = node.tag as object;
  if (typeof node.tag === "string" || standIns.has(tag) || pictures.has(tag)) node.props[attribute] = source;
  return node;
}

/** Returns a preview: an export by its name, or a frame of a .pc file by its place. */
export function previewOf(exports: Record<string, unknown>, which: string | number): unknown {
  const component = typeof which === "string" ? exports[which] : (exports.default as { component: unknown }[])[which]?.component;
  if (typeof component === "function") return component;
  throw new Fault(`the preview ${which} must be a component, but is ${describe(component)}`, `Write: export const ${which} = () => <p>Hello</p>; or leave out \`export\`.`);
}
