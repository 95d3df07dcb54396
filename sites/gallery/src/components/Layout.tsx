import "../site.css";
import Smallcaps from "../fonts/go-smallcaps.ttf";
import licence from "../fonts/licence.txt?url";
import Mark from "../icons/mark.svg";
import Css from "./Layout.css";

interface Props {
  title: string;
  description: string;
  /** For previews of links to the page. */
  card: Kastro.Image;
  url: URL;
  children: Kastro.Child;
}

export default ({ title, description, card, url, children }: Props) => (
  <html>
    <head>
      <meta name="viewport" content="width=device-width" />
      <title>{title}</title>
      <meta name="description" content={description} />
      <meta property="og:image" content={new URL(card.url({ width: 960, height: 504, format: "jpeg" }), url)} />
      <Mark rel="icon" />
      <Smallcaps subset="ascii" />
    </head>
    <body>
      <header class={Css.Bar}>
        <a class={Css.Name} href="/">
          <Mark inline alt="" width={32} /> Far Ridges
        </a>
        <a href="/about/">About</a>
      </header>
      <main>{children}</main>
      <footer class={Css.Bar}>
        <Mark inline alt="" width={20} />
        <span>
          Headings are set in Go Smallcaps, under <a href={licence}>its licence</a>.
        </span>
      </footer>
    </body>
  </html>
);
