import dom from "kastro/dom";

const styles = {
  long: { year: "numeric", month: "long", day: "numeric" },
  short: { year: "numeric", month: "short", day: "numeric" },
  yearless: { month: "short", day: "numeric" },
} as const;

const isKnown = Intl.DateTimeFormat.supportedLocalesOf(dom.Lang).length > 0;

const twoDigits = (n: number): string => (n < 10 ? `0${n}` : `${n}`);
const iso = (date: Date): string => `${twoDigits(date.getFullYear())}-${twoDigits(date.getMonth() + 1)}-${twoDigits(date.getDate())}`;

/** A date in the page's language. One that Intl lacks gets 2024-03-01. */
export default function Day({ date, style }: { date: Date; style: keyof typeof styles }) {
  return <time datetime={iso(date)}>{isKnown ? date.toLocaleDateString(dom.Lang, styles[style]) : iso(date)}</time>;
}
