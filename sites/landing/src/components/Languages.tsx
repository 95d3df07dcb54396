import { translations } from "kastro/i18n";

const names: Record<string, string> = { en: "English", tr: "Türkçe" };

/** Links to this page in each language. */
export default function Languages() {
  return translations().map(({ lang, url, current }) => (
    <a href={url} hreflang={lang} lang={lang} aria-current={current}>{names[lang]}</a>
  ));
}
