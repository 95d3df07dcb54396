import { translations } from "kastro/i18n";
import icon from "../icon.svg?url";
import { siteTitle } from "../theme/posts";
import { ownLinks } from "../theme/settings";
import { pageURL } from "../theme/urls";
import { word } from "../theme/words";
import Languages from "./Languages";
import SchemeToggle from "./SchemeToggle";

export default function Header() {
  const here = translations().find(({ current }) => current)?.url;
  const links = [{ text: word("archive"), href: pageURL("archive") }, { text: word("tags"), href: pageURL("tags") }, ...ownLinks()];
  return (
    <header class="site-header">
      <a class="site-title" href={pageURL("")}><img src={icon} alt="" width="22" height="22" /><bdi>{siteTitle()}</bdi></a>
      <nav aria-label={word("site")}>
        {links.map(({ text, href }) => <a href={href} aria-current={href === here ? "page" : undefined}>{text}</a>)}
      </nav>
      <Languages />
      <SchemeToggle />
    </header>
  );
}
