import icon from "../icon.svg?url";
import { ownLinks } from "../theme/settings";
import { pageURL } from "../theme/urls";
import { word } from "../theme/words";
import Icon from "./Icon";
import Languages from "./Languages";
import SchemeToggle from "./SchemeToggle";
import Search from "./Search";

export default function Header({ title }: { title: string }) {
  const links = ownLinks();
  return (
    <header class="site-header">
      <a class="site-title" href={pageURL("")}><img src={icon} alt="" width="22" height="22" /><bdi>{title}</bdi></a>
      <Search />
      {links.length > 0 && <nav aria-label={word("site")}>{links.map(({ text, href }) => <a href={href}>{text}</a>)}</nav>}
      <Languages />
      <SchemeToggle />
      <button class="tool menu-button" popovertarget="Sidebar" aria-label={word("menu")}><Icon name="menu" /><Icon name="close" /></button>
    </header>
  );
}
