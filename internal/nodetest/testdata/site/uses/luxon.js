import { DateTime, Duration, Info } from "luxon";
const date = DateTime.fromISO("2024-03-01T10:00", { zone: "America/Chicago" });
export default () => [
  date.toISO(), date.plus({ days: 20 }).setZone("Asia/Kolkata").toFormat("cccc d LLLL y G, HH:mm ZZ"), date.setLocale("fr").toLocaleString(DateTime.DATETIME_FULL),
  date.toRelative({ base: date.plus({ weeks: 1 }) }), date.offsetNameLong, date.toRFC2822(), Info.months("short", { locale: "de" }), Duration.fromObject({ hours: 1, minutes: 5 }).toHuman(),
];
