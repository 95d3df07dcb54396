// An .astro file as a page, or as the layout of a Markdown page.

import { Node, type Props, layoutProps, page, render } from "kastro:core";
import { give } from "./slots";

export function renderPage(component: unknown, props: Props): Promise<string> {
  const { entry } = page.request;
  if (entry === undefined) give(props, Object.create(null) as Record<string, never>);
  else layoutProps(entry, props);
  return render(new Node(-1, component, props));
}
