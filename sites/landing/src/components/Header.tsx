import dom from "kastro/dom";
import icon from "../icon.svg?url";
import { home, section, start } from "../links";
import Css from "./Header.css";
import Icon from "./Icon";
import Languages from "./Languages";

const links = [
  { href: section("examples"), title: { en: "Examples", tr: "Örnekler" } },
  { href: section("features"), title: { en: "Features", tr: "Özellikler" } },
  { href: start, title: { en: "Get started", tr: "Başlangıç" } },
];

function ThemeToggle() {
  const Button = dom.button(Css.Theme);
  const isDark = () => getComputedStyle(document.documentElement).colorScheme === "dark";
  const announce = () => {
    Button.ariaPressed = `${isDark()}`;
  };

  const toggle = () => {
    const theme = isDark() ? "light" : "dark";
    document.documentElement.dataset.theme = theme;
    announce();
    try {
      localStorage.setItem("theme", theme);
    } catch {
      // Where storage is blocked, the choice lasts for this page only.
    }
  };

  announce();
  matchMedia("(prefers-color-scheme: dark)").onchange = announce;

  return (
    <Button class={Css.Tool} aria-label={{ en: "Dark theme", tr: "Koyu tema" }} onClick={toggle}>
      <Icon name="contrast" />
    </Button>
  );
}

function LanguageMenu() {
  const Menu = dom.div(Css.Languages);
  return (
    <div class={Css.Dropdown}>
      <button class={Css.Tool} aria-label={{ en: "Language", tr: "Dil" }} controlsDropdown={Menu}>
        <Icon name="globe" />
      </button>
      <Menu hidden>
        <Languages />
      </Menu>
    </div>
  );
}

/** On a phone, the links fold away behind a button. The stylesheet follows its aria-expanded. */
function Navigation() {
  const Button = dom.button(Css.Toggle);
  const Links = dom.div(Css.Links);

  const setOpen = (open: boolean) => {
    Button.ariaExpanded = `${open}`;
  };

  const closeOnEscape = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    setOpen(false);
    Button.focus();
  };

  return (
    <nav onKeyDown={closeOnEscape}>
      <Button
        class={Css.Tool}
        aria-label={{ en: "Menu", tr: "Menü" }}
        aria-controls={Css.Links}
        aria-expanded={false}
        onClick={() => setOpen(Button.ariaExpanded === "false")}
      >
        <Icon name="menu" />
      </Button>
      <Links onClick={() => setOpen(false)}>
        {links.map(({ href, title }) => <a href={href}>{title}</a>)}
      </Links>
    </nav>
  );
}

export default function Header() {
  return (
    <header class={Css.Header}>
      <a class={Css.Brand} href={home}>
        <img src={icon} alt="" width="24" height="24" />
        Kastro
      </a>
      <Navigation />
      <LanguageMenu />
      <ThemeToggle />
    </header>
  );
}
