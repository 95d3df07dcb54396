import "../styles/base.css";
import "../styles/prose.css";
import "../styles/blog.css";
import "../styles/custom.css";
import site from "kastro/site";
import { siteTitle } from "../theme/posts";
import { fileURL } from "../theme/urls";
import Document, { type Meta } from "./Document";
import Footer from "./Footer";
import Header from "./Header";

export default function Layout({ children, head, ...meta }: Meta & { children: Kastro.Child }) {
  const feed = site.site && <link rel="alternate" type="application/rss+xml" title={siteTitle()} href={fileURL("rss.xml")} />;
  return (
    <Document {...meta} siteTitle={siteTitle()} head={[feed, head]}>
      <Header />
      <main id="Content">{children}</main>
      <Footer />
    </Document>
  );
}
