import dom from "kastro/dom";
import { languageOf } from "../theme/entries";
import { word } from "../theme/words";

/** The page's headings, beside it on a wide screen and folded above it on a narrow one. */
export default function Contents({ entry }: { entry: Kastro.Entry | undefined }) {
  const Root = dom.nav("Contents");
  const headings = entry?.headings.filter(({ depth, text }) => text && (depth === 2 || depth === 3)) ?? [];
  if (!entry || headings.length < 2) return null;

  dom.run(() => {
    const links = [...Root.querySelectorAll<HTMLAnchorElement>(".contents-wide a")];
    addEventListener("scroll", () => {
      const atEnd = scrollY > 0 && scrollY + innerHeight > document.body.scrollHeight - 2;
      const passed = links.findLast((link) => atEnd || dom.byId(decodeURIComponent(link.hash.slice(1))).getBoundingClientRect().top < 120);
      for (const link of links) link.ariaCurrent = `${link === passed}`;
    });
  });

  const list = () => (
    <ul {...languageOf(entry)}>
      {headings.map(({ depth, slug, text }) => <li class={depth > 2 && "minor"}><a href={`#${encodeURIComponent(slug)}`}>{text}</a></li>)}
    </ul>
  );
  return (
    <Root class="contents" aria-label={word("onThisPage")}>
      <details><summary>{word("onThisPage")}</summary>{list()}</details>
      <div class="contents-wide"><p>{word("onThisPage")}</p>{list()}</div>
    </Root>
  );
}
