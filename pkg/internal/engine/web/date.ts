// Local time in the site's zone. QuickJS would use the zone of the process, so
// everything here goes through its UTC methods, on a "wall time": the moment at
// which a clock in UTC shows what the site's clock shows.

import { NativeDate, readsLocal } from "./core";
import { timeOf as timeForField, zoneOffset } from "./host";

type Method = (this: Date, ...args: unknown[]) => unknown;

const day = 86_400_000;
const native = NativeDate.prototype as unknown as Record<string, Method>;
const { getTime, setTime } = NativeDate.prototype;

/** Returns a date whose UTC fields are the local fields of another. `field` is the smallest that will be used. */
function wallOf(date: Date, field = ""): Date {
  const time = timeForField(date, field) ?? getTime.call(date);
  readsLocal();
  return new NativeDate(isNaN(time) ? NaN : time + zoneOffset(time));
}

/** A wall time that a change of offset skips or repeats is read with the offset before it. */
function fromWall(wall: number): number {
  if (isNaN(wall)) return NaN;
  readsLocal();
  const before = zoneOffset(wall - day);
  const after = zoneOffset(wall + day);
  const onlyAfter = before !== after && zoneOffset(wall - before) !== before && zoneOffset(wall - after) === after;
  return wall - (onlyAfter ? after : before);
}

const iso = /^(?:\d{4}|[+-]\d{6})(?:-(?:0[1-9]|1[0-2])(?:-(?!00)\d\d)?)?(T\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(Z|[+-][\d:]+)?)?$/;

export function parse(value: unknown): number {
  const text = `${value}`;
  const match = iso.exec(text);
  if (match) return match[1] && !match[2] ? fromWall(NativeDate.parse(text + "Z")) : NativeDate.parse(text);
  if (text.startsWith("-000000")) return NaN;
  // In other formats the last zone that is named wins. So the text has one of its
  // own exactly if it makes no difference which one is put before it.
  const time = NativeDate.parse("UTC " + text);
  return time === NativeDate.parse("EST " + text) ? time : fromWall(time);
}

function toPrimitive(value: unknown): unknown {
  if (Object(value) !== value) return value;
  const convert = (value as { [Symbol.toPrimitive]?: (hint: string) => unknown })[Symbol.toPrimitive];
  // Date's own conversion, for the hint "number", is that of ordinary objects.
  return convert ? convert.call(value, "default") : NativeDate.prototype[Symbol.toPrimitive].call(value, "number");
}

/** Returns the time for the arguments of `new Date`, of which there is at least one. */
export function timeOf(args: unknown[]): number {
  if (args.length > 1) return fromWall(NativeDate.UTC(...(args as [number, number])));
  if (args[0] instanceof NativeDate) return getTime.call(args[0]);
  const value = toPrimitive(args[0]);
  return typeof value === "string" ? parse(value) : +(value as number);
}

const twoDigits = (n: number) => String(Math.trunc(n)).padStart(2, "0");

function describe(date: Date, pick: (day: string, time: string) => string): string {
  const wall = wallOf(date);
  if (isNaN(+wall)) return "Invalid Date";
  const [weekday, dayOfMonth, month, year, time] = wall.toUTCString().split(/,? /);
  const minutes = (+wall - getTime.call(date)) / 60_000;
  const offset = (minutes < 0 ? "-" : "+") + twoDigits(Math.abs(minutes) / 60) + twoDigits(Math.abs(minutes) % 60);
  return pick(`${weekday} ${month} ${dayOfMonth} ${year}`, `${time} GMT${offset}`);
}

/** The local-time methods of Date.prototype. */
export const methods: Record<string, Method> = {
  getTimezoneOffset() {
    return Math.trunc((getTime.call(this) - +wallOf(this)) / 60_000);
  },
  getYear() {
    return wallOf(this).getUTCFullYear() - 1900;
  },
  setYear(value) {
    const year = Math.trunc(Number(value));
    return methods.setFullYear!.call(this, year >= 0 && year <= 99 ? 1900 + year : year);
  },
  toString(this: Date) {
    return describe(this, (day, time) => `${day} ${time}`);
  },
  toDateString() {
    return describe(this, (day) => day);
  },
  toTimeString() {
    return describe(this, (_, time) => time);
  },
};

for (const field of ["FullYear", "Month", "Date", "Day", "Hours", "Minutes", "Seconds", "Milliseconds"]) {
  const get = native["getUTC" + field]!;
  const set = native["setUTC" + field];
  methods["get" + field] = function () {
    return get.call(wallOf(this, field));
  };
  if (!set) continue;
  methods["set" + field] = function (...args) {
    return setTime.call(this, fromWall(set.apply(wallOf(this), args) as number));
  };
}
