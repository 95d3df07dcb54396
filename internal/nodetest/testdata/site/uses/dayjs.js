import dayjs from "dayjs";
import timezone from "dayjs/plugin/timezone.js";
import utc from "dayjs/plugin/utc.js";
dayjs.extend(utc);
dayjs.extend(timezone);
export default () => [dayjs("2024-07-01T10:00:00Z").tz("Europe/Istanbul").format(), dayjs.tz("2024-01-01 08:00", "America/New_York").toISOString()];
