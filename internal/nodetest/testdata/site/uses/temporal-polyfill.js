import { Temporal } from "@js-temporal/polyfill";
const time = Temporal.ZonedDateTime.from("2024-03-09T12:00[America/New_York]");
export default () => [time.add({ days: 1 }), time.withTimeZone("Asia/Tokyo"), time.toPlainDate().toLocaleString("de", { dateStyle: "full" }), time.toLocaleString("en-GB"), time.until(time.add({ hours: 50 }), { largestUnit: "day" })];
