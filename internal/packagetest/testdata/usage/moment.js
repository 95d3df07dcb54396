import moment from "moment";
// set-up
moment.updateLocale("en", { relativeTime: { past: "%s back", future: "%s ahead" } });
moment.relativeTimeThreshold("d", 40);
const start = moment.utc("2024-01-31");
const cursor = start.clone();
cursor.add(10, "days");
// use
cursor.add(12, "days");
log(cursor.format("MMM Do"), cursor.from(start), start.from(cursor), cursor.diff(start, "days"));
// markup
cursor.format("LL")
