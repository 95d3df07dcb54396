import dom from "kastro/dom";
import { translations } from "kastro/i18n";
import site from "kastro/site";
import icon from "../icon.svg?url";
import restoreScheme from "../theme/restore-scheme.js?raw";
import { setting } from "../theme/settings";
import { absoluteURL } from "../theme/urls";
import { word } from "../theme/words";
import Head from "./Head";

/** What search engines and social cards are told of a page. */
export interface Meta {
  /** The home page needs none. */
  title?: string | undefined;
  description?: string | undefined;
  /** A file in public/, or a whole URL. */
  image?: string | undefined;
  /** More tags for the head. */
  head?: Kastro.Child;
  type?: "website" | "article";
}

export default function Document({ siteTitle, title, description, image, head, type = "website", children }: Meta & { siteTitle: string; children: Kastro.Child }) {
  const summary = description || setting("description");
  const picture = image ?? setting("image");
  const pictureURL = picture && absoluteURL(picture);
  const url = translations().find(({ current }) => current)?.url;
  return (
    <html lang={dom.Lang}>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title && title !== siteTitle ? `${title} · ${siteTitle}` : siteTitle}</title>
        {summary && <meta name="description" content={summary} />}
        <meta property="og:type" content={type} />
        <meta property="og:site_name" content={siteTitle} />
        <meta property="og:title" content={title ?? siteTitle} />
        {summary && <meta property="og:description" content={summary} />}
        {site.site && url && <meta property="og:url" content={site.site + url} />}
        {pictureURL && <meta property="og:image" content={pictureURL} />}
        <meta name="twitter:card" content={pictureURL ? "summary_large_image" : "summary"} />
        <link rel="icon" href={icon} />
        {/* Inline, to run before the first paint. Its attribute also tells the styles that scripts run. */}
        <script set:html={restoreScheme.trim()} />
        {head}
        <Head />
      </head>
      <body>
        {/* The themes' ids start with a capital, which a heading's anchor never does. */}
        <a class="skip-link" href="#Content">{word("skip")}</a>
        {children}
      </body>
    </html>
  );
}
