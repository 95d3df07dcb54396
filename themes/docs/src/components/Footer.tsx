import { setting } from "../theme/settings";

export default function Footer() {
  const text = setting("footer");
  return text && <footer class="site-footer" dir="auto">{text}</footer>;
}
