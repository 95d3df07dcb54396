import Css from "./Footer.css";
import Languages from "./Languages";

export default function Footer() {
  return (
    <footer class={Css.Footer}>
      <p>{{ en: "MIT licensed. This site is built with Kastro.", tr: "MIT lisanslı. Bu site Kastro ile yapıldı." }}</p>
      <Languages />
    </footer>
  );
}
