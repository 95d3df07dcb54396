import { translations } from "kastro/i18n";
import site from "kastro/site";
import { word } from "../theme/words";
import Icon from "./Icon";

const names: Record<string, string> = {
  ar: "العربية", bg: "Български", bn: "বাংলা", cs: "Čeština", da: "Dansk", de: "Deutsch", el: "Ελληνικά", en: "English",
  es: "Español", fa: "فارسی", fi: "Suomi", fr: "Français", he: "עברית", hi: "हिन्दी", hu: "Magyar", id: "Bahasa Indonesia",
  it: "Italiano", ja: "日本語", ko: "한국어", ms: "Bahasa Melayu", nl: "Nederlands", no: "Norsk", pl: "Polski", pt: "Português",
  ro: "Română", ru: "Русский", sk: "Slovenčina", sv: "Svenska", th: "ไทย", tr: "Türkçe", uk: "Українська", ur: "اردو",
  vi: "Tiếng Việt", zh: "中文",
};

function nameOf(lang: string): string {
  const [general = "", ...rest] = lang.split("-");
  return (names[general] ?? general) + (rest.length > 0 ? ` (${rest.join("-")})` : "");
}

/** Links to this page in each language, or to the home page of a language that lacks it. */
export default function Languages() {
  if (site.languages.length < 2) return null;
  const pages = translations();
  return (
    <details class="languages">
      <summary class="tool" aria-label={word("language")}><Icon name="globe" /></summary>
      <ul>
        {site.languages.map((lang, index) => {
          const page = pages.find((other) => other.lang === lang);
          const href = page?.url ?? site.base + (index > 0 ? `${lang}/` : "");
          return <li><a href={href} hreflang={lang} lang={lang} aria-current={page?.current}>{nameOf(lang)}</a></li>;
        })}
      </ul>
    </details>
  );
}
