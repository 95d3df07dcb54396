// An image as an Astro project sees it: plain data, or for an SVG a component that has that data.

import { Node, type Picture, type Props, ask, askAndReport, page, pictures } from "kastro:core";

export function imageMetadata(picture: Picture): object {
  const { file, width, height, format } = picture;
  const { url } = ask("variant", { file, format: format === "svg" ? "" : "original" });
  const data = { src: url, width, height, format: format === "jpeg" ? "jpg" : format };
  const svg = (props: Props): Node => {
    const { attributes, inner } = askAndReport("astro.svg", file);
    return new Node(page.context.site, "svg", { ...Object.fromEntries(attributes ?? []), ...props, children: undefined, "set:html": inner });
  };
  const image = format === "svg" ? Object.defineProperty(Object.assign(svg, data), "toJSON", { value: () => data }) : data;
  pictures.set(Object.defineProperty(image, "toString", { value: () => url }), picture);
  return image;
}
