import dom from "kastro/dom";
import Css from "./Dropdown.css";

interface Props {
  id: string;
  label: string;
  links: { title: string; href: string }[];
}

export default function Dropdown({ id, label, links }: Props) {
  const Menu = dom.ul(id);
  return (
    <div class={Css.Dropdown}>
      <button controlsDropdown={Menu}>{label}</button>
      <Menu class={Css.Menu} hidden>
        {links.map(({ title, href }) => (
          <li>
            <a href={href}>{title}</a>
          </li>
        ))}
      </Menu>
    </div>
  );
}
