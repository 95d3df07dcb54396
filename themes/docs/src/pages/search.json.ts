import { bodyHasTitle, field, titleOf } from "../theme/entries";
import { readManual } from "../theme/manual";
import type { IndexedPage } from "../theme/rank";

/** The first section is the top of the page: its description, and the text above or under its title. */
function sectionsOf(entry: Kastro.Entry): IndexedPage["sections"] {
  const { sections } = entry;
  const titleSlug = entry.title && bodyHasTitle(entry) ? entry.headings[0]?.slug : "";
  const isTop = ({ slug }: Kastro.Section) => slug === "" || slug === titleSlug;
  const top = [field(entry, "description"), ...sections.filter(isTop).map(({ text }) => text)].filter(Boolean).join(" ");
  const rest = sections.filter((section) => !isTop(section));
  return [["", "", top], ...rest.map(({ slug, heading, text }): [string, string, string] => [slug, heading, text])];
}

export async function GET(): Promise<Response> {
  const { pages } = await readManual();
  const index = pages.flatMap(({ path, item: { entry, label, url = "" } }): IndexedPage[] =>
    entry ? [{ url, title: path ? titleOf(entry) : entry.title || label, sections: sectionsOf(entry) }] : []);
  return Response.json(index);
}
