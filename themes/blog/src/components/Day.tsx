import dom from "kastro/dom";

const styles = {
  long: { year: "numeric", month: "long", day: "numeric" },
  short: { year: "numeric", month: "short", day: "numeric" },
  yearless: { month: "short", day: "numeric" },
} as const;

const formats: Record<string, Intl.DateTimeFormat> = {};

/** A date in the page's language. One that Intl lacks gets 2024-03-01. */
export default function Day({ date, style }: { date: Date; style: keyof typeof styles }) {
  const iso = [date.getFullYear(), date.getMonth() + 1, date.getDate()].map((part) => String(part).padStart(2, "0")).join("-");
  if (Intl.DateTimeFormat.supportedLocalesOf(dom.Lang).length > 0) formats[style] ??= new Intl.DateTimeFormat(dom.Lang, styles[style]);
  return <time datetime={iso}>{formats[style]?.format(date) ?? iso}</time>;
}
