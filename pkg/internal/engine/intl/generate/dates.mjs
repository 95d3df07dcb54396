// Finds a locale's date patterns by asking Node for every combination of options.

import { Interned, field, mapTo, product, range } from "./tables.mjs";
import { namer } from "./zones.mjs";

// ../date.go indexes the tables by these lists, in this order.
const none = undefined;
const digits = [none, "numeric", "2-digit"];
const widths = [none, "narrow", "short", "long"];
const months = [...digits, "narrow", "short", "long"];
const zoneNames = [none, "short", "long", "shortOffset", "longOffset"];
const styles = [none, "full", "long", "medium", "short"];
const cycles = [{}, { hour12: true }, { hour12: false }, ...["h11", "h12", "h23", "h24"].map((hourCycle) => ({ hourCycle }))];

const beforeChrist = new Date(Date.UTC(-100, 0, 1));

export function dates(locale) {
  const { calendar } = new Intl.DateTimeFormat(locale).resolvedOptions();
  if (!["gregory", "buddhist", "persian"].includes(calendar)) throw new Error(`${locale} uses the ${calendar} calendar`);
  // Between them these have every month, weekday and hour. A Persian month starts around the 21st.
  const probes = range(0, 23).map((i) => new Date(Date.UTC(2021, i % 12, (calendar === "persian" ? 23 : 1) + (i % 9), i, 4, 5)));
  const monthOf = new Intl.DateTimeFormat("en", { calendar, month: "numeric", timeZone: "UTC" });
  const monthIndexes = new Map(probes.map((date) => [date, parseInt(monthOf.format(date)) - 1]));
  const indexes = { month: (d) => monthIndexes.get(d), weekday: (d) => d.getUTCDay(), hour: (d) => d.getUTCHours(), dayPeriod: (d) => d.getUTCHours() };
  const names = new Interned();
  const patterns = new Interned();
  const utcNames = mapTo(zoneNames.slice(1), (style) => namer(locale, "UTC", style)(0));

  /** Returns the hour cycle and the pattern. */
  function describe(options) {
    const format = new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...options });
    const resolved = format.resolvedOptions();
    // A few patterns have the year of the week by mistake, on which formatToParts ends the process.
    if ((options.year || Object.entries(options).every(([name, value]) => name === "era" || !value)) && !resolved.year) return ["", field("weekYear")];
    const samples = probes.map((date) => format.formatToParts(date));
    const parts = samples[0].map(({ type, value }, i) => {
      if (type === "literal") return value;
      if (type === "timeZoneName") {
        // A pattern may hold on to a style of its own.
        const style = [options.timeZoneName, ...zoneNames].find((name) => name && utcNames[name] === value);
        return style === options.timeZoneName ? field(type) : field(type, style);
      }
      if (type === "era") return field(type, resolved.era ?? "", names.indexOf([format.formatToParts(beforeChrist)[i].value, value]));
      if (!indexes[type]) return field(type, value.length === 2 ? "2-digit" : "numeric");
      const table = [];
      probes.forEach((date, n) => (table[indexes[type](date)] = samples[n][i].value));
      if (table.includes(undefined)) throw new Error(`the probes miss a ${type}`);
      return field(type, resolved[type] ?? "", names.indexOf(table));
    });
    return [resolved.hourCycle ?? "", parts.join("")];
  }

  const days = product(widths, widths, digits, months, digits).map(([era, weekday, year, month, day]) => ({ era, weekday, year, month, day }));
  const clock = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
  const [, clockPattern] = describe(clock);
  const index = (options) => patterns.indexOf(describe(options));

  /** Returns what stands around a date and a time, or -1 if they are not simply joined. */
  function joint(day) {
    const text = describe({ ...day, ...clock })[1].replace(describe(day)[1], "{date}").replace(clockPattern, "{time}");
    return text.includes("{date}") && text.includes("{time}") ? patterns.indexOf(["", text]) : -1;
  }

  return {
    calendar,
    days: days.map(index),
    joints: days.map(joint),
    // A weekday that stands alone with a time has patterns of its own.
    times: product(widths, zoneNames, cycles, digits, digits, digits).map(([weekday, timeZoneName, cycle, hour, minute, second]) =>
      weekday || hour || minute || second
        ? index({ weekday, timeZoneName, ...cycle, hour, minute, second })
        : patterns.indexOf(["", field("timeZoneName")]),
    ),
    styles: product(cycles, styles, styles).map(([cycle, dateStyle, timeStyle]) => index({ ...cycle, dateStyle, timeStyle })),
    countsFromZero: !new Date(0).toLocaleTimeString(locale, { hour12: true, timeZone: "UTC" }).includes((12).toLocaleString(locale)),
    patterns: patterns.values,
    names: names.values,
  };
}
