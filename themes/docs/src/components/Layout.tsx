import "../styles/base.css";
import "../styles/prose.css";
import "../styles/docs.css";
import "../styles/search.css";
import "../styles/custom.css";
import { type Manual, readManual } from "../theme/manual";
import Contents from "./Contents";
import Document, { type Meta } from "./Document";
import Footer from "./Footer";
import Header from "./Header";
import Sidebar from "./Sidebar";

interface Props extends Meta {
  /** For the table of contents. */
  entry?: Kastro.Entry | undefined;
  /** The collection's pages pass these, so that it is read once and not for each of them. */
  manual?: Manual;
  place?: number;
  children: Kastro.Child;
}

export default async function Layout({ entry, manual: given, place = -1, children, ...meta }: Props) {
  const manual = given ?? (await readManual()).manual;
  return (
    <Document {...meta} siteTitle={manual.title}>
      <Header title={manual.title} />
      <div class="columns">
        <Sidebar manual={manual} place={place} />
        <Contents entry={entry} />
        <main id="Content">{children}</main>
        <Footer />
      </div>
    </Document>
  );
}
