import { summaryOf } from "../theme/entries";
import { type Item, type Manual, firstURL } from "../theme/manual";
import { setting } from "../theme/settings";
import { word } from "../theme/words";

function card(item: Item) {
  const summary = (item.entry && summaryOf(item.entry)) || item.items.slice(0, 12).map(({ label }) => label).join(" · ");
  return <li><h2><a href={firstURL(item)}>{item.label}</a></h2>{summary && <p dir="auto">{summary}</p>}</li>;
}

/** The home page of a manual that has no index of its own. */
export default function Overview({ manual }: { manual: Manual }) {
  const items = manual.items.slice(1);
  const lead = items.length > 0 ? setting("description") : word("empty");
  return (
    <>
      <div class="prose">
        <h1>{manual.title}</h1>
        {lead && <p class="lead" dir="auto">{lead}</p>}
      </div>
      {items.length > 0 && <ul class="cards">{items.map(card)}</ul>}
    </>
  );
}
