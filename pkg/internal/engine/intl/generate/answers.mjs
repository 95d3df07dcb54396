// Records what Node answers to seeded random expressions, for the engine's tests.
//
//   node answers.mjs [rounds] [seed] [file]
//
// A round has one case of each kind for each locale.

import { runInThisContext } from "node:vm";
import { repertoire } from "./collation.mjs";
import { locales, source } from "./locales.mjs";
import { currencies } from "./numbers.mjs";
import { range, write } from "./tables.mjs";
import { zoneIDs } from "./zones.mjs";

const [rounds = 4, seed = 1, file = new URL("../../testdata/intl.json.br", import.meta.url)] = process.argv.slice(2);
process.env.TZ = "Europe/Istanbul";

let state = +seed;
function random() {
  state = (state + 0x9e3779b9) | 0;
  const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
  const twice = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
  return ((twice ^ (twice >>> 15)) >>> 0) / 2 ** 32;
}
const below = (n) => Math.floor(random() * n);
const pick = (...items) => items[below(items.length)];
const oneOf = (list) => list[below(list.length)];
const word = (words) => oneOf(words.split(" "));
const maybe = (chance, value) => (random() < chance ? value : undefined);
const json = JSON.stringify;

const zones = zoneIDs();
const commonZones = "UTC America/New_York Europe/London Europe/Berlin Asia/Tokyo asia/kolkata Australia/Sydney America/Sao_Paulo";
const digits = "numeric 2-digit";
const styles = "full long medium short";

// From 1976 to 2025, where releases of the time zone database agree.
const anyTime = () => 189_302_400_000 + below(1_577_000_000) * 1000 + below(1000);
// Clocks differ most just after midnight and noon, which 21:00 UTC and 9:00 UTC mostly are here.
const time = () => pick(anyTime(), anyTime(), Math.floor(anyTime() / 43_200_000) * 43_200_000 + 32_400_000 + below(3_600_000));
const clock = () => ({
  timeZone: pick(undefined, word(commonZones), oneOf(zones)),
  hour12: maybe(0.25, pick(true, false)),
  hourCycle: maybe(0.2, word("h11 h12 h23 h24")),
});
const dateStyles = () => ({ ...clock(), dateStyle: maybe(0.8, word(styles)), timeStyle: maybe(0.5, word(styles)) });
function dateFields() {
  const [date, hours] = pick([0.8, 0], [0.8, 0.8], [0, 0.8], [0.4, 0.4]);
  const fields = {
    ...clock(),
    era: date > 0.5 ? maybe(0.15, word("narrow short long")) : undefined,
    weekday: maybe(0.3, word("narrow short long")),
    year: maybe(date, word(digits)),
    month: maybe(date, word(`${digits} narrow short long`)),
    day: maybe(date, word(digits)),
    hour: maybe(hours, word(digits)),
    minute: maybe(hours, word(digits)),
    second: maybe(hours / 2, word(digits)),
    timeZoneName: maybe(0.2, word("short long shortOffset longOffset")),
  };
  if (fields.era) Object.assign(fields, { year: fields.year ?? "numeric", weekday: undefined });
  return { ...fields, fractionalSecondDigits: fields.minute && fields.second && !fields.weekday ? maybe(0.3, 1 + below(3)) : undefined };
}

/** The methods of Date refuse these two cycles for an hour that they add themselves. */
function methodOptions() {
  const options = pick(undefined, dateStyles(), dateFields(), dateFields());
  return /h11|h24/.test(options?.hourCycle) && !options.hour && !options.timeStyle ? { ...options, hourCycle: undefined } : options;
}

function number() {
  const size = pick(below(4), below(130), below(2000) / 8, random(), Number(`${pick(1, 2, 5, 21, 9.995, 9.99999, 1.05)}e${below(22) - 5}`), random() * 10 ** below(15));
  return pick(size, size, -size);
}
const anyNumber = () => maybe(0.1, word(`NaN Infinity -Infinity -0 1e21 1.5e300 5e-324 123456789012345678901234567890n -5n "1.00500000000000000001" "0x1f" null`)) ?? number();
const precision = () => ({
  minimumIntegerDigits: maybe(0.1, 1 + below(6)),
  minimumFractionDigits: maybe(0.2, below(4)),
  maximumFractionDigits: maybe(0.3, below(6)),
  minimumSignificantDigits: maybe(0.1, 1 + below(3)),
  maximumSignificantDigits: maybe(0.15, 1 + below(6)),
  roundingMode: maybe(0.2, word("ceil floor expand trunc halfCeil halfFloor halfExpand halfTrunc halfEven")),
  trailingZeroDisplay: maybe(0.1, "stripIfInteger"),
});
const amounts = () => ({
  ...precision(),
  useGrouping: maybe(0.25, pick(true, false, "always", "auto", "min2")),
  signDisplay: maybe(0.3, word("auto never always exceptZero negative")),
});
const money = () => ({
  style: "currency",
  currency: pick(word("USD EUR GBP JPY TRY BRL CHF inr KWD QQQ"), oneOf(currencies)),
  currencyDisplay: maybe(0.5, word("symbol narrowSymbol code")),
  currencySign: maybe(0.2, "accounting"),
});

const alphabets = [
  "a A b c C ch Ch h d e E i I ı İ l o s S ss t u v w y z Z aa Aa cs dz sz ccs ny",
  "a A á à â ä Ä å Å ã ă ậ ắ ą æ Æ ae c ç č ć d đ ð e é É è ê ě ệ ë g ğ i î í l ł n ñ o ö Ö ø Ø ô ő ơ ờ œ oe r ř s ş ș š ß ss þ u ü ű ư y ý z ž ż",
  "а А б г ґ е ё Ё є и і ї й Й ь я a z α ά Α β σ ς ω ώ",
  "0 1 2 9 10 007 a A . - _ \u00a0 ' ’ & $ € + ½ ² ٣ １ 😀 👍🏽 ❤️ … — \u00ad",
  "あ ア ァ か が カ ガ ー ゝ ｶ は ぱ 一 中 文 国 國 日 本 語 家 加 가 각 나 한 ㄱ a",
  "ا أ إ آ ب ة ت ي ى َ א ב כ ך ּ अ आ क क़ ि ं ँ ् ก เ า a",
].map((letters) => letters.split(" "));
// Some enclosed ideographs have no place in the Japanese table.
const sortable = repertoire.filter((char) => !/[\u{1f200}-\u{1f2ff}]/u.test(char));
function words() {
  const alphabet = oneOf(alphabets);
  const few = range(0, 2 + below(6)).map(() => oneOf(alphabet));
  // Neighbours in the order are those that differ in accent or case alone.
  const near = range(0, 3).map((i) => alphabet[(alphabet.indexOf(few[0]) + i) % alphabet.length]);
  const letters = pick(few, near, near, [...few, oneOf(sortable), oneOf(repertoire.slice(0, 1500))]);
  return range(1, 8).map(() => range(0, below(3)).map(() => oneOf(letters)).join(""));
}

const make = (name, tag, options) => `new Intl.${name}(${json(tag)},${json(options)})`;
const use = (object, value) => pick(`${object}.format(${value})`, `${object}.format(${value})`, `${object}.formatToParts(${value})`, maybe(0.5, `${object}.resolvedOptions()`) ?? `${object}.format(${value})`);
const widths = () => maybe(0.6, word("long short narrow"));
const phrase = () => range(0, below(4)).map(() => word("Iğdır İzmir istanbul straße ΟΔΟΣ άλφα Μάιος ή Ή είναι προϊόν ΐ άυλος I\u0307 ǆ")).join(" ");

const kinds = [
  (tag) => use(make("DateTimeFormat", tag, dateStyles()), time()),
  (tag) => use(make("DateTimeFormat", tag, dateFields()), time()),
  (tag) => `new Date(${time()}).toLocale${pick("", "Date", "Time")}String(${json(tag)},${json(methodOptions())})`,
  (tag) => use(make("NumberFormat", tag, { style: maybe(0.4, "percent"), ...amounts() }), anyNumber()),
  (tag) => use(make("NumberFormat", tag, { ...money(), ...maybe(0.5, amounts()) }), anyNumber()),
  (tag) => use(make("NumberFormat", tag, { notation: "compact", compactDisplay: maybe(0.5, "long"), ...maybe(0.4, amounts()) }), maybe(0.03, word("NaN -Infinity -0 999999n")) ?? number()),
  (tag) => use(make("NumberFormat", tag, { style: "unit", unit: pick(oneOf(Intl.supportedValuesOf("unit")), word("minute hour kilometer-per-hour")), unitDisplay: widths(), ...maybe(0.3, amounts()) }), number()),
  (tag) => {
    const locale = `new Intl.Locale(${json(pick(tag, tag, word("und-TW und-Cyrl zh-Hant-SG sr-ME ckb pa-PK az-Arab iw xx EN-latn-us de-1996-u-kn-co-phonebk-x-a en_US")))},${json(maybe(0.3, { region: word("ae BR 419"), hourCycle: maybe(0.5, "h12"), numeric: maybe(0.3, true) }))})`;
    return `(l=>[l+"",l.baseName,l.language??"und",l.script,l.region,l.hourCycle,l.collation,l.numeric,l.maximize()+"",l.minimize()+"",l.getWeekInfo(),l.maximize().getTextInfo()])(${locale})`;
  },
  (tag) => {
    const text = range(0, below(8)).map(() => word("Can't e\u0301 3.14 1,000 a_b Привет! Mr. so? “No.” 👨‍👩‍👧 🇹🇷🇩🇪 क्षि 한글 שלום\n x-y \ud800")).join(pick(" ", " ", "  "));
    return `[...${make("Segmenter", tag, { granularity: maybe(0.8, word("grapheme word sentence")) })}.segment(${json(text)})].map(s=>s.index+(s.isWordLike?"w":"")).join()`;
  },
  (tag) => `[${number()},${below(1e9)}n,null,new Date(${time()})].toLocaleString(${json(tag)})`,
  (tag) => {
    const rules = make("PluralRules", tag, { type: maybe(0.4, "ordinal"), ...maybe(0.3, precision()) });
    return maybe(0.15, `${rules}.resolvedOptions()`) ?? `[${range(1, 8).map(number)}].map(n=>${rules}.select(n)).join()`;
  },
  (tag) => {
    const options = { numeric: maybe(0.3, true), sensitivity: maybe(0.5, word("base accent case variant")), ignorePunctuation: maybe(0.15, true) };
    return maybe(0.1, `${make("Collator", tag, options)}.resolvedOptions()`) ?? `${json(words())}.flatMap((a,i,l)=>l.slice(i+1).map(b=>"<=>"[1+a.localeCompare(b,${json(tag)},${json(options)})])).join("")`;
  },
  (tag) => {
    const items = range(1, below(6)).map(() => word("Ana Iker hielo Hijo ocho Hora 8 11 110 שלום 東京"));
    return use(make("ListFormat", tag, { type: maybe(0.6, word("conjunction disjunction unit")), style: widths() }), json(items));
  },
  (tag) => {
    const unit = word("year quarter month week day hour minute second") + pick("", "s");
    return use(make("RelativeTimeFormat", tag, { numeric: maybe(0.5, "auto"), style: widths() }), `${pick(below(7) - 3, number(), "-0")},"${unit}"`);
  },
  (tag) => `${make("DisplayNames", tag, { type: "language", fallback: maybe(0.3, "none") })}.${maybe(0.1, "resolvedOptions()") ?? `of(${json(pick(tag, oneOf(locales.flat()), word("th fa iw EN-gb sw kv ii")))})`}`,
  (tag) => `${json(phrase())}.toLocale${pick("Upper", "Lower")}Case(${json(pick(tag, tag, "tr", "az", "el").replace(/^lt.*/, "lv"))})`,
  (tag) => `Intl.getCanonicalLocales(${json([tag.toUpperCase(), word("iw in-ID sh tl deu-at mo und sr-latn-rs xx en_US e en- english"), tag])})`,
];

function answer(expression) {
  try {
    return json(runInThisContext(expression)) ?? "undefined";
  } catch (error) {
    return error.name;
  }
}

/** V8 takes letters in a pattern's quoted words for fields: for the "de" of Spanish it reports a day. */
function reportsPhantom(expression) {
  const [, maker] = /^(new Intl\.DateTimeFormat.*)\.resolvedOptions\(\)$/.exec(expression) ?? [];
  if (!maker) return false;
  const format = runInThisContext(maker);
  const shown = format.formatToParts(0).map((part) => part.type);
  const fields = "weekday era year month day dayPeriod hour minute second fractionalSecondDigits timeZoneName".split(" ");
  const resolved = format.resolvedOptions();
  return fields.some((name) => name in resolved && !shown.includes(name)) || /Generic/.test(resolved.timeZoneName);
}

const expressions = locales
  .flat()
  .flatMap((tag) => kinds.flatMap((kind) => range(1, +rounds).map(() => kind(tag))))
  .filter((expression) => !reportsPhantom(expression));
write(file, { source, zone: process.env.TZ, cases: expressions.map((expression) => [expression, answer(expression)]) });
