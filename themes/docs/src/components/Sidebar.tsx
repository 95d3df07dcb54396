import dom from "kastro/dom";
import { type Item, type Manual, firstURL } from "../theme/manual";
import { ownLinks } from "../theme/settings";
import { word } from "../theme/words";
import Icon from "./Icon";

/** Up to this many pages, the top folders start open. */
const SMALL = 40;
/** Past this many, another folder is only a link, or each page would grow with the whole manual. */
const LARGE = 200;

interface Props {
  items: Item[];
  /** That of the current page in the order of reading, or -1. */
  place: number;
  /** How many pages the manual has. */
  size: number;
  depth: number;
}

const link = (url: string | undefined, label: string, isCurrent: boolean) => <li><a href={url} aria-current={isCurrent ? "page" : undefined}><bdi>{label}</bdi></a></li>;

function row(item: Item, { place, size, depth }: Props): JSX.Element {
  if (item.items.length === 0) return link(item.url, item.label, item.start === place);
  if (size > LARGE && (place < item.start || place >= item.end)) {
    return <li><a class="folder" href={firstURL(item)}><bdi>{item.label}</bdi><Icon name="chevron" /></a></li>;
  }
  return (
    <li>
      <details open={(item.start <= place && place < item.end) || (depth === 0 && size <= SMALL)}>
        <summary class="folder"><bdi>{item.label}</bdi><Icon name="chevron" /></summary>
        <ul>
          {item.url && link(item.url, word("overview"), item.start === place)}
          {rows({ items: item.runs ?? item.items, place, size, depth: depth + 1 })}
        </ul>
      </details>
    </li>
  );
}

/** Some rows, none of which leads to the current page. Many pages have the same, so they are rendered once. */
function Others(props: Props & { from: number; to: number }) {
  return props.items.slice(props.from, props.to).map((item) => row(item, props));
}

function placeAmong(items: Item[], place: number): number {
  const at = items.findIndex(({ end }) => place < end);
  return place < 0 || at < 0 ? items.length : at;
}

function rows(props: Props): Kastro.Child {
  const { items, size, depth } = props;
  const at = placeAmong(items, props.place);
  const current = items[at];
  // Beside a page's own row, no other page has the same.
  if (current?.items.length === 0) return items.map((item) => row(item, props));
  const others = (from: number, to: number) => from < to && <Others items={items} place={-1} size={size} depth={depth} from={from} to={to} />;
  return [others(0, at), current && row(current, props), others(at + 1, items.length)];
}

/** `place` is that of the current page in the order of reading, or -1. */
export default function Sidebar({ manual, place }: { manual: Manual; place: number }) {
  const Root = dom.nav("Sidebar");
  const links = ownLinks();

  dom.run(() => {
    const current = Root.querySelector<HTMLElement>("[aria-current]");
    Root.scrollTop = (current?.offsetTop ?? 0) - Root.clientHeight * 0.7;
  });

  // As a popover, it is the phone's menu with no script. On a wide screen the styles keep it in view.
  return (
    <Root class="sidebar" popover="auto" aria-label={word("docs")}>
      <ul>{rows({ items: manual.runs ?? manual.items, place, size: manual.items.at(-1)?.end ?? 0, depth: 0 })}</ul>
      {links.length > 0 && <ul class="sidebar-links">{links.map(({ text, href }) => <li><a href={href}>{text}</a></li>)}</ul>}
    </Root>
  );
}
