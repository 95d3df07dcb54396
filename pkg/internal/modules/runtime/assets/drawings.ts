// A component that draws an SVG, imported as an image: "kastro:./cover.svg.jsx".

import { Fault, ask, page } from "../page";
import { render } from "../render/render";
import { Node, type Props, baseProps } from "../values/markup";
import { image } from "./images";
import { sheetUses } from "./sheets";

export function drawing(component: unknown, file: string): (props: Props) => Promise<unknown> {
  return async (props) => {
    const { context } = page;
    const markup = await render(new Node(context.site, component, Object.create(baseProps) as Props), false);
    page.context = context;
    const request = { file, markup, inline: !!props.inline, sheets: JSON.parse(sheetUses()) as Bridge.SketchIn["sheets"] };
    const picture = ask("drawing", request);
    if (!picture) throw new Fault(`${file} is imported as an image, but does not render one <svg>`, "Make the <svg> the root of what its default export returns.", context.site);
    return image(picture, props);
  };
}
