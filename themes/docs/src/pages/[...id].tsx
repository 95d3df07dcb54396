import { render } from "kastro/content";
import Layout from "../components/Layout";
import Neighbours, { type Neighbour } from "../components/Neighbours";
import Overview from "../components/Overview";
import Prose from "../components/Prose";
import { field, summaryOf, titleOf } from "../theme/entries";
import { type Manual, type Page, readManual } from "../theme/manual";
import { setting } from "../theme/settings";
import { type Word, word } from "../theme/words";

interface Props {
  manual: Manual;
  entry: Kastro.Entry | undefined;
  place: number;
  trail: string[];
  before: Neighbour | undefined;
  after: Neighbour | undefined;
}

export async function getStaticPaths(): Promise<Kastro.Path<Props>[]> {
  const { manual, pages } = await readManual();
  const neighbour = (label: Word, page?: Page) => page && { label: word(label), title: page.item.label, url: page.item.url };
  return pages.map(({ item: { entry }, path, trail }, place) => ({
    params: { id: path || undefined },
    props: { manual, entry, place, trail, before: neighbour("previous", pages[place - 1]), after: neighbour("next", pages[place + 1]) },
  }));
}

export default async function Doc({ manual, entry, place, trail, before, after }: Props) {
  if (!entry) return <Layout manual={manual} place={place}><Overview manual={manual} /></Layout>;
  const { Content } = await render(entry);
  const title = place === 0 ? entry.title || manual.title : titleOf(entry);
  const editURL = setting("editURL")?.replace(/\/?$/, "/");
  return (
    <Layout manual={manual} place={place} entry={entry} title={title} description={summaryOf(entry)} image={field(entry, "image")}>
      {trail.length > 0 && <p class="trail">{trail.join(" / ")}</p>}
      <Prose entry={entry} title={title}><Content /></Prose>
      {editURL && <a class="edit-link" href={editURL + entry.filePath.split("/").map(encodeURIComponent).join("/")}>{word("edit")}</a>}
      <Neighbours before={before} after={after} />
    </Layout>
  );
}
