// Writes ../data from Node's own Intl, which holds Unicode's CLDR. It takes some minutes.
//
//   node data.mjs

import { collation, differences } from "./collation.mjs";
import { dates } from "./dates.mjs";
import { locales, source } from "./locales.mjs";
import { currencyDigits, numbers, relativeTimes, units } from "./numbers.mjs";
import { mapTo, product, same, write } from "./tables.mjs";
import { zones } from "./zones.mjs";

const save = (name, value) => write(new URL(`../data/${name}.json.br`, import.meta.url), value);
const mains = locales.map(([main]) => main);
const letters = [..."abcdefghijklmnopqrstuvwxyz"];
const codes = (length) => product(...Array(length).fill(letters)).map((code) => code.join(""));
const canonical = (tag) => Intl.getCanonicalLocales(tag)[0];

/** Returns the words between two items, and those after the first, a middle and the last but one of more. */
function lists(locale) {
  const entries = product(["conjunction", "disjunction", "unit"], ["long", "short", "narrow"]).map(([type, style]) => {
    const format = new Intl.ListFormat(locale, { type, style });
    const around = (count) => format.format(Array(count).fill("ש")).split("ש");
    return [`${type} ${style}`, { two: around(2), many: around(4) }];
  });
  return Object.fromEntries(entries);
}

const english = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
const languageTags = [...new Set([...codes(2).map(canonical).filter((code) => english.of(code)), "fil", "yue", "sr-Latn", "sr-Cyrl", ...locales.flat()])];

function languages(locale) {
  const names = new Intl.DisplayNames(locale, { type: "language", fallback: "none" });
  return mapTo(languageTags, (tag) => names.of(tag) ?? "");
}

/** Saves each order once, under the first locale that has it, and returns that name for every locale. */
function saveOrders() {
  const root = collation("en");
  save("sort-en", differences(root, { order: [], units: new Map() }));
  const names = new Map([[JSON.stringify(differences(root, root)), "en"]]);
  return mapTo(mains, (locale) => {
    // Canadian French only reads accents backwards.
    const table = differences(collation(locale === "fr-CA" ? "fr" : locale), root);
    const key = JSON.stringify(table);
    if (!names.has(key)) {
      names.set(key, locale);
      save(`sort-${locale}`, table);
    }
    return names.get(key);
  });
}

/** Returns what the outdated language and region codes become. */
function aliases() {
  const regions = [...codes(2), ...Array.from({ length: 1000 }, (_, n) => `${n}`.padStart(3, "0"))].map((code) => `und-${code.toUpperCase()}`);
  return mapTo([...codes(2), ...codes(3), ...regions].filter((tag) => canonical(tag) !== tag), canonical);
}

/** Returns what Intl.Locale knows: each tag's likely script and region where its language does not tell them, and each region's week. */
function likely() {
  const whole = (tag) => new Intl.Locale(tag).maximize().baseName;
  const regions = [...codes(2).map((code) => code.toUpperCase()), "001", "419"].filter((code) => canonical(`und-${code}`) === `und-${code}`);
  const languages = ["und", ...codes(2), ...codes(3).filter((code) => english.of(code))].filter((code) => canonical(code) === code && whole(code) !== code);
  const scripts = [...new Set([...languages.map((code) => whole(code).split("-")[1]), "Hant"])];
  const tags = mapTo(languages, whole);
  for (const code of languages.filter((code) => code.length === 2 || code === "und" || code === "yue")) {
    const [language, script, region] = tags[code].split("-");
    for (const other of regions) if (whole(`${code}-${other}`) !== `${language}-${script}-${other}`) tags[`${code}-${other}`] = whole(`${code}-${other}`);
    for (const other of scripts) if (whole(`${code}-${other}`) !== `${language}-${other}-${region}`) tags[`${code}-${other}`] = whole(`${code}-${other}`);
  }
  const week = (region) => ((info) => [info.firstDay, ...info.weekend])(new Intl.Locale("en", { region }).getWeekInfo());
  return {
    tags,
    weeks: mapTo(regions.filter((region) => region === "001" || !same(week(region), week("001"))), week),
    rightToLeft: scripts.filter((script) => new Intl.Locale("und", { script }).getTextInfo().direction === "rtl"),
  };
}

save("likely", likely());
const sorts = saveOrders();
const [zoneTable, zoneNames] = zones(mains);
save("zones", zoneTable);
// A language's variants differ little, so together they compress well.
for (const [language, variants] of Object.entries(Object.groupBy(mains, (tag) => tag.split("-")[0]))) {
  const tables = (tag) => ({ dates: dates(tag), zones: zoneNames(tag), numbers: numbers(tag), relative: relativeTimes(tag), units: units(tag), lists: lists(tag), languages: languages(tag) });
  save(language, mapTo(variants, tables));
}
const services = ["DateTimeFormat", "NumberFormat", "PluralRules", "Collator", "ListFormat", "RelativeTimeFormat", "DisplayNames", "Segmenter"];
const entry = (tag, main) => ({
  tables: main,
  collation: sorts[main],
  caseFirst: new Intl.Collator(tag).resolvedOptions().caseFirst,
  ignoresPunctuation: new Intl.Collator(tag).resolvedOptions().ignorePunctuation || undefined,
  resolved: mapTo(services, (name) => new Intl[name](tag, name === "DisplayNames" ? { type: "language" } : {}).resolvedOptions().locale),
});
const tags = Object.fromEntries(locales.flatMap((line) => line.map((tag) => [tag, entry(tag, line[0])])));
save("index", { source, tags, aliases: aliases(), currencyDigits: currencyDigits() });
