import { getEntry, render } from "kastro/content";
import Layout from "../components/Layout";
import NotFound from "../components/NotFound";
import Prose from "../components/Prose";
import { word } from "../theme/words";

/** A 404.md in the collection takes the place of the theme's text. */
export default async function Missing() {
  const entry = await getEntry("docs", "404");
  if (!entry) return <Layout title={word("notFound")}><NotFound /></Layout>;
  const { Content } = await render(entry);
  return <Layout title={entry.title ?? word("notFound")}><Prose entry={entry}><Content /></Prose></Layout>;
}
