import { DateTime, Duration, Interval, Settings } from "luxon";
// set-up
Settings.defaultZone = "Asia/Tokyo";
Settings.defaultLocale = "en-GB";
const opens = DateTime.fromISO("2024-10-05T09:30:00Z");
const slot = Duration.fromObject({ hours: 7, minutes: 15 });
let closes = opens;
// use
closes = closes.plus(slot);
log(closes.toISO(), closes.toFormat("ccc HH:mm"), Interval.fromDateTimes(opens, closes).length("minutes"), DateTime.utc(2024).toLocal().zoneName);
