import { word } from "../theme/words";
import Icon from "./Icon";

export interface Neighbour {
  label: string;
  title: string;
  url: string | undefined;
}

/** Links to the pages before and after this one. */
export default function Neighbours({ before, after }: Record<"before" | "after", Neighbour | undefined>) {
  const link = (rel: string, { label, title, url }: Neighbour) => (
    <a href={url} rel={rel}>
      <small><Icon name="arrow" />{label}</small>
      <bdi>{title}</bdi>
    </a>
  );
  return (before || after) && (
    <nav class="neighbours" aria-label={word("morePages")}>
      {before && link("prev", before)}
      {after && link("next", after)}
    </nav>
  );
}
