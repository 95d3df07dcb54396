import site from "kastro/site";
import { siteTitle } from "../theme/posts";
import { setting } from "../theme/settings";
import { fileURL } from "../theme/urls";
import { word } from "../theme/words";

export default function Footer() {
  return (
    <footer class="site-footer">
      <p dir="auto">{setting("footer") ?? siteTitle()}</p>
      {site.site && <a href={fileURL("rss.xml")}>{word("feed")}</a>}
    </footer>
  );
}
