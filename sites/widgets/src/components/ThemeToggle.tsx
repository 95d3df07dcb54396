import dom from "kastro/dom";

/** Restores the theme once the page has loaded. sites/landing shows how to do it before the first paint. */
export default function ThemeToggle({ id }: { id: string }) {
  const Button = dom.button(id);
  let dark = false;

  const apply = (theme: string) => {
    dark = theme === "dark";
    document.documentElement.dataset.theme = theme;
    Button.ariaPressed = `${dark}`;
  };

  const toggle = () => {
    const theme = dark ? "light" : "dark";
    apply(theme);
    localStorage.setItem("theme", theme);
  };

  apply(localStorage.getItem("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light"));

  return <Button aria-pressed={false} onClick={toggle}>Dark theme</Button>;
}
