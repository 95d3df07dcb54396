// What to show for an entry, whatever its front matter lacks.

import dom from "kastro/dom";

/** Makes a title of a name: "02-getting-started" gives "Getting started". */
export function titleFromName(name: string): string {
  const words = name.replace(/^(\d{4}-\d\d-\d\d|\d{1,3})[-_. ]+(?=\p{L})/u, "").replace(/(?<!\d)[-_]+|[-_]+(?!\d)/g, " ").trim() || name;
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function titleOf(entry: Kastro.Entry): string {
  return entry.title?.trim() || titleFromName(entry.id.slice(entry.id.lastIndexOf("/") + 1));
}

/** Returns a field of the front matter, if it is text. */
export function field(entry: Kastro.Entry, name: string): string | undefined {
  const value = entry.data[name];
  return (typeof value === "string" && value.trim()) || undefined;
}

export function summaryOf(entry: Kastro.Entry): string {
  return field(entry, "description") ?? entry.excerpt;
}

/** Reports whether the body starts with its own title, so that the page needs no other. */
export function bodyHasTitle(entry: Kastro.Entry): boolean {
  if (!field(entry, "title")) return Boolean(entry.title) || /^\s*<h1[\s>]/im.test(entry.body ?? "");
  const [first, ...others] = entry.headings;
  if (first?.depth !== 1) return false;
  return first.text === entry.title || (others.every(({ depth }) => depth > 1) && entry.sections[0]?.slug === first.slug);
}

/** Returns the attributes for the text of an entry that has not been translated. */
export function languageOf(entry: Kastro.Entry): { lang?: string; dir?: "auto" } {
  return entry.lang === dom.Lang ? {} : { lang: entry.lang, dir: "auto" };
}
