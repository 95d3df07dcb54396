import "../site.css";
import icon from "../icon.svg?url";
import restoreTheme from "../restore-theme.js?raw";
import Footer from "./Footer";
import Header from "./Header";
import Css from "./Layout.css";

interface Props {
  title: Kastro.Text;
  description: Kastro.Text;
  children: Kastro.Child;
}

export default function Layout({ title, description, children }: Props) {
  return (
    <html>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <meta name="description" content={description} />
        <link rel="icon" href={icon} />
        {/* Inline, because the page's script may run after the first paint. */}
        <script set:html={restoreTheme} />
      </head>
      <body class={Css.Page}>
        <a class={Css.Skip} href="#content">{{ en: "Skip to content", tr: "İçeriğe geç" }}</a>
        <Header />
        <main id="content">{children}</main>
        <Footer />
      </body>
    </html>
  );
}
