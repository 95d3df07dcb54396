// Finds the time zones, and what each has been called since 1970.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Interned, mapTo } from "./tables.mjs";

const day = 86_400;

/** Returns a function that gives a zone's name at a time in seconds. */
export const namer = (locale, timeZone, timeZoneName) => {
  const format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName, second: "numeric" });
  return (time) => format.formatToParts(time * 1000).find((part) => part.type === "timeZoneName").value;
};

/** Node lists only the canonical names, so the others come from Go's copy of the database. */
export function zoneIDs() {
  const root = execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();
  const zip = readFileSync(`${root}/lib/time/zoneinfo.zip`, "latin1");
  return [...zip.matchAll(/([A-Z][\w/+-]+)TZif/g)].map((match) => match[1]).filter((id) => id !== "Factory");
}

function seconds(offset) {
  const [, sign, h = 0, m = 0, s = 0] = /GMT(?:(.)(\d+):(\d+)(?::(\d+))?)?/.exec(offset);
  return (sign === "-" ? -1 : 1) * (h * 3600 + m * 60 + +s);
}

/** Returns the moments at which a zone's offset or English name changes. */
function changes(zone) {
  const formats = ["long", "longOffset"].map((timeZoneName) => new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName, second: "numeric" }));
  const state = (time) => formats.map((format) => format.format(time * 1000).replace(/^\S+ /, "")).join();
  const found = [0];
  for (let time = 0, last = state(0); time < 70 * 365 * day; ) {
    let next = time + 6 * day;
    if (state(next) !== last) {
      while (next - time > 1) {
        const middle = Math.floor((time + next) / 2);
        if (state(middle) === last) time = middle;
        else next = middle;
      }
      found.push(next);
      last = state(next);
    }
    time = next;
  }
  return found;
}

/** Returns the table of zones, and for each locale the names to which that table refers. */
export function zones(locales) {
  const canonical = mapTo(zoneIDs(), (timeZone) => new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone);
  // Some zones that are reported as UTC are called GMT.
  const namesake = (id) => (canonical[id] === "UTC" && namer("en", id, "short")(0) !== "UTC" ? "Greenwich" : canonical[id]);
  const names = new Interned();
  const eras = mapTo([...new Set(Object.keys(canonical).map(namesake))], (zone) => {
    const [english, offsetAt] = ["long", "longOffset"].map((style) => namer("en", zone, style));
    const namers = locales.map((locale) => ["short", "long", "shortOffset", "longOffset"].map((style) => namer(locale, zone, style)));
    // A name that is only the offset is left empty.
    const namesAt = (time) => namers.map((n) => [0, 1].map((i) => (n[i](time) === n[i + 2](time) && /\p{Nd}/u.test(n[i](time)) ? "" : n[i](time))));
    const known = new Map();
    // Within an era the offset decides the name.
    const list = [{ from: 0, names: {} }];
    for (const time of changes(zone)) {
      const offset = seconds(offsetAt(time));
      const key = english(time) + offset;
      if (!known.has(key)) known.set(key, names.indexOf(namesAt(time)));
      if ((list.at(-1).names[offset] ?? known.get(key)) !== known.get(key)) list.push({ from: time, names: {} });
      list.at(-1).names[offset] = known.get(key);
    }
    return list;
  });
  const ids = Object.fromEntries(Object.entries(canonical).map(([id, name]) => [id.toLowerCase(), [name, namesake(id)]]));
  return [{ ids, eras }, (locale) => ({ names: names.values.map((row) => row[locales.indexOf(locale)]), offsets: offsets(locale) })];
}

/** Returns how a locale writes offsets: short then long; east then west; with hours, minutes, seconds; and last zero. */
function offsets(locale) {
  const digits = new Intl.NumberFormat(locale);
  return ["shortOffset", "longOffset"].map((style) => {
    const samples = [["+03:00"], ["+03:30"], ["Asia/Tokyo", -3e9], ["-03:00"], ["-03:30"], ["America/New_York", -3e9], ["UTC"]];
    return samples.map(([zone, time = 0]) => {
      const units = ["hour", "minute", "second"];
      return namer(locale, zone, style)(time).replace(/\p{Nd}+/gu, (text) => {
        if (zone === "UTC") return text;
        return `{${units.shift()}|${text.length === 2 || text[0] === digits.format(0) ? "2-digit" : "numeric"}}`;
      });
    });
  });
}
