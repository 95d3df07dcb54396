// The themes' own words. A site changes them, or adds a language, with `params.words`.

import dom from "kastro/dom";
import site from "kastro/site";

const en = {
  skip: "Skip to content",
  site: "Site",
  darkTheme: "Dark theme",
  language: "Language",
  copy: "Copy",
  copied: "Copied",
  selected: "Selected",
  previous: "Previous",
  next: "Next",
  morePages: "More pages",
  empty: "Nothing has been published yet.",
  notFound: "Page not found",
  notFoundText: "There is nothing at this address. The page may have moved.",
  goHome: "Go to the home page",

  blog: "Blog",
  posts: "Posts",
  tags: "Tags",
  noTags: "No post has a tag yet.",
  archive: "Archive",
  feed: "RSS feed",
  newer: "Newer",
  older: "Older",
  undated: "Undated",
  minutes: "{n} min read",
  page: "Page {n}",

  docs: "Documentation",
  overview: "Overview",
  menu: "Menu",
  onThisPage: "On this page",
  edit: "Edit this page",
  search: "Search",
  close: "Close",
  results: "Results: {n}",
  noResults: "Nothing matches that.",
  searchFailed: "The search could not be loaded. Check your connection, and reload the page.",
};

export type Word = keyof typeof en;

const tr: typeof en = {
  skip: "İçeriğe geç",
  site: "Site",
  darkTheme: "Koyu tema",
  language: "Dil",
  copy: "Kopyala",
  copied: "Kopyalandı",
  selected: "Seçildi",
  previous: "Önceki",
  next: "Sonraki",
  morePages: "Diğer sayfalar",
  empty: "Henüz bir şey yayımlanmadı.",
  notFound: "Sayfa bulunamadı",
  notFoundText: "Bu adreste bir şey yok. Sayfa taşınmış olabilir.",
  goHome: "Ana sayfaya git",

  blog: "Blog",
  posts: "Yazılar",
  tags: "Etiketler",
  noTags: "Henüz etiketli bir yazı yok.",
  archive: "Arşiv",
  feed: "RSS akışı",
  newer: "Daha yeni",
  older: "Daha eski",
  undated: "Tarihsiz",
  minutes: "{n} dk okuma",
  page: "Sayfa {n}",

  docs: "Belgeler",
  overview: "Genel bakış",
  menu: "Menü",
  onThisPage: "Bu sayfada",
  edit: "Bu sayfayı düzenle",
  search: "Ara",
  close: "Kapat",
  results: "{n} sonuç",
  noResults: "Eşleşen bir şey yok.",
  searchFailed: "Arama yüklenemedi. Bağlantınızı denetleyip sayfayı yenileyin.",
};

type Languages = Record<string, Partial<typeof en> | undefined>;

const builtIn: Languages = { en, tr };

const own = (site.params.words ?? {}) as Languages;
const general = dom.Lang.split("-")[0] ?? "";
const [exact, near, standard, fallback] = [own[dom.Lang], own[general], builtIn[general], own.en];

/** Returns a word in the page's language, or else in English. `n` takes the place of {n}. */
export function word(name: Word, n?: number): string {
  const text = exact?.[name] ?? near?.[name] ?? standard?.[name] ?? fallback?.[name] ?? en[name];
  return n === undefined ? text : text.replace("{n}", String(n));
}
