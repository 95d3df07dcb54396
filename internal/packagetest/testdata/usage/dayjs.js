import dayjs from "dayjs";
import utc from "dayjs/plugin/utc";
import relativeTime from "dayjs/plugin/relativeTime";
import updateLocale from "dayjs/plugin/updateLocale";
import "dayjs/locale/de";
// set-up
dayjs.extend(utc);
dayjs.extend(relativeTime);
dayjs.extend(updateLocale);
dayjs.locale("de");
dayjs.updateLocale("de", { weekStart: 0 });
const launch = dayjs.utc("2024-03-01T10:00:00Z");
let due = launch.add(2, "week");
// use
due = due.add(20, "day");
log(due.format("dddd, D. MMMM YYYY"), due.from(launch), due.startOf("week").format("dd"), dayjs.isDayjs(due));
// markup
due.format("D. MMMM")
