import dom from "kastro/dom";
import { word } from "../theme/words";
import Icon from "./Icon";

export default function SchemeToggle() {
  const Button = dom.button("Scheme");
  const isDark = () => getComputedStyle(Button).colorScheme === "dark";
  const announce = () => {
    Button.ariaPressed = `${isDark()}`;
  };

  const toggle = () => {
    const scheme = isDark() ? "light" : "dark";
    document.documentElement.dataset.theme = scheme;
    announce();
    try {
      localStorage.theme = scheme;
    } catch {
      // Where storage is blocked, the choice lasts for this page only.
    }
  };

  dom.run(announce);

  return (
    <Button class="tool needs-script" aria-label={word("darkTheme")} onClick={toggle} onFocus={announce}>
      <Icon name="sun" />
      <Icon name="moon" />
    </Button>
  );
}
