import dom from "kastro/dom";
import { type Item, type Manual, firstURL } from "../theme/manual";
import { ownLinks } from "../theme/settings";
import { word } from "../theme/words";
import Icon from "./Icon";

/** Up to this many pages, the top folders start open. */
const SMALL = 40;
/** Past this many, another folder is only a link, or each page would grow with the whole manual. */
const LARGE = 200;

/** `place` is that of the current page in the order of reading, or -1. */
export default function Sidebar({ manual, place }: { manual: Manual; place: number }) {
  const Root = dom.nav("Sidebar");
  const size = manual.items.at(-1)?.end ?? 0;
  const links = ownLinks();

  dom.run(() => {
    const current = Root.querySelector<HTMLElement>("[aria-current]");
    Root.scrollTop = (current?.offsetTop ?? 0) - Root.clientHeight * 0.7;
  });

  const link = (item: Item, label: string) => <a href={item.url} aria-current={item.start === place ? "page" : undefined}><bdi>{label}</bdi></a>;

  const row = (item: Item, depth: number): JSX.Element => {
    const inside = item.start <= place && place < item.end;
    if (item.items.length === 0) return <li>{link(item, item.label)}</li>;
    if (size > LARGE && !inside) return <li><a class="folder" href={firstURL(item)}><bdi>{item.label}</bdi><Icon name="chevron" /></a></li>;
    return (
      <li>
        <details open={inside || (depth === 0 && size <= SMALL)}>
          <summary class="folder"><bdi>{item.label}</bdi><Icon name="chevron" /></summary>
          <ul>
            {item.url && <li>{link(item, word("overview"))}</li>}
            {item.items.map((child) => row(child, depth + 1))}
          </ul>
        </details>
      </li>
    );
  };

  // As a popover, it is the phone's menu with no script. On a wide screen the styles keep it in view.
  return (
    <Root class="sidebar" popover="auto" aria-label={word("docs")}>
      <ul>{manual.items.map((item) => row(item, 0))}</ul>
      {links.length > 0 && <ul class="sidebar-links">{links.map(({ text, href }) => <li><a href={href}>{text}</a></li>)}</ul>}
    </Root>
  );
}
