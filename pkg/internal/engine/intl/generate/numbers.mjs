// Finds how a locale writes numbers, amounts of money and spans of time.

import { Interned, field, mapTo, product, range, same } from "./tables.mjs";

const numeric = new Set(["integer", "group", "decimal", "fraction", "infinity"]);

function pattern(parts) {
  const text = parts.map(({ type, value }) => {
    if (numeric.has(type)) return "{number}";
    return type === "literal" ? value : type === "currency" ? field(type) : field(type, value);
  });
  return text.join("").replace(/(\{number\})+/, "{number}");
}

/** Returns a function that gives the patterns for a number with no sign, a minus and a plus. */
function signed(locale, options) {
  const [auto, always] = ["auto", "always"].map((signDisplay) => new Intl.NumberFormat(locale, { ...options, signDisplay }));
  return (n) => [auto.formatToParts(n), auto.formatToParts(-n), always.formatToParts(n)].map(pattern);
}

const valuesOf = (parts, type) => parts.filter((part) => part.type === type).map((part) => part.value);

function layout(locale, options) {
  const format = new Intl.NumberFormat(locale, { ...options, minimumFractionDigits: 1 });
  const parts = format.formatToParts(1e12);
  const groups = valuesOf(parts, "integer");
  const patterns = signed(locale, options);
  return {
    finite: patterns(1),
    infinite: patterns(Infinity),
    decimal: valuesOf(parts, "decimal")[0],
    group: valuesOf(parts, "group")[0],
    sizes: [groups.at(-1).length, groups.at(-2).length],
    minGrouping: valuesOf(format.formatToParts(options.style === "percent" ? 10 : 1000), "group").length ? 1 : 2,
  };
}

/** Returns, for each plural category, the first of the numbers that is in it. */
function samples(locale, numbers) {
  const rules = new Intl.PluralRules(locale);
  return Object.entries(Object.groupBy(numbers, (n) => rules.select(n))).map(([category, [n]]) => [category, n]);
}

/** Returns an entry for each power of ten. */
function compact(locale, compactDisplay) {
  const options = { notation: "compact", compactDisplay, maximumFractionDigits: 3, useGrouping: false };
  const patterns = signed(locale, options);
  return range(0, 20).map((power) => {
    const length = valuesOf(new Intl.NumberFormat(locale, options).formatToParts(`3e${power}`), "integer")[0].length;
    const shift = power + 1 - length;
    const least = 10 ** (length - 1);
    const numbers = [...range(least + 1, least + 110), least + 0.5, least].filter((n) => n < least * 10);
    // Exactly 1 may have a form of its own, as "mille" in French.
    const forms = [...samples(locale, numbers), ...(least === 1 ? [["1", 1]] : [])];
    return { shift, forms: Object.fromEntries(forms.map(([category, n]) => [category, patterns(Number(`${n}e${shift}`))])) };
  });
}

// Node lists the currencies that have an English name, which leaves out a few that have a symbol or a number of digits.
const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const named = new Intl.DisplayNames("en", { type: "currency", fallback: "none" });
export const currencies = product(letters, letters, letters).map((code) => code.join("")).filter((code) => named.of(code));

export function currencyDigits() {
  const digits = (currency) => new Intl.NumberFormat("en", { style: "currency", currency }).resolvedOptions().maximumFractionDigits;
  return mapTo(currencies.filter((code) => digits(code) !== 2), digits);
}

export function numbers(locale) {
  const layouts = new Interned();
  const money = (currency, currencyDisplay) => {
    const options = { style: "currency", currency, currencyDisplay };
    const [symbol] = valuesOf(new Intl.NumberFormat(locale, options).formatToParts(1), "currency");
    return {
      symbol: symbol === currency ? undefined : symbol,
      layouts: ["standard", "accounting"].map((currencySign) => layouts.indexOf(layout(locale, { ...options, currencySign }))),
    };
  };
  // Only what differs from a currency that does not exist is kept.
  const other = money("QQQ", "code");
  const special = product(currencies, ["symbol", "narrowSymbol", "code"]).map((key) => [key.join(" "), money(...key)]);
  const format = new Intl.NumberFormat(locale);
  return {
    system: format.resolvedOptions().numberingSystem,
    zero: format.format(0).codePointAt(0),
    nan: valuesOf(format.formatToParts(NaN), "nan")[0],
    decimal: layout(locale, {}),
    percent: layout(locale, { style: "percent" }),
    compact: mapTo(["short", "long"], (display) => compact(locale, display)),
    currencies: Object.fromEntries([["", other], ...special.filter(([, entry]) => !same(entry, other))]),
    layouts: layouts.values,
  };
}

export function relativeTimes(locale) {
  const units = ["year", "quarter", "month", "week", "day", "hour", "minute", "second"];
  const counts = samples(locale, [...range(0, 110), 1.5, 0.1, 1e6]);
  const entries = product(["long", "short", "narrow"], units).map(([style, unit]) => {
    const [always, auto] = ["always", "auto"].map((numeric) => new Intl.RelativeTimeFormat(locale, { style, numeric }));
    const forms = (sign) => Object.fromEntries(counts.map(([category, n]) => [category, pattern(always.formatToParts(sign * n, unit))]));
    const worded = range(-2, 2).filter((n) => auto.formatToParts(n, unit).length === 1);
    return [`${style} ${unit}`, { past: forms(-1), future: forms(1), words: mapTo(worded, (n) => auto.format(n, unit)) }];
  });
  return Object.fromEntries(entries);
}

const rates = "kilometer-per-hour mile-per-hour meter-per-second liter-per-kilometer mile-per-gallon kilobit-per-second megabit-per-second gigabit-per-second kilobyte-per-second megabyte-per-second";

/** Returns the pattern of each unit for each plural category but those that have the one for "other". */
export function units(locale) {
  const counts = samples(locale, [...range(0, 110), 1.5, 0.1, 1e6]);
  const entries = product(["short", "long", "narrow"], [...Intl.supportedValuesOf("unit"), ...rates.split(" ")]).map(([unitDisplay, unit]) => {
    const format = new Intl.NumberFormat(locale, { style: "unit", unit, unitDisplay });
    const forms = Object.fromEntries(counts.map(([category, n]) => [category, pattern(format.formatToParts(n))]));
    return [`${unitDisplay} ${unit}`, Object.fromEntries(Object.entries(forms).filter(([category, form]) => category === "other" || form !== forms.other))];
  });
  return Object.fromEntries(entries);
}
