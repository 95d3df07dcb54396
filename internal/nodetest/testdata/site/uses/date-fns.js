import { addMonths, format, formatDistance, intlFormat, parseISO } from "date-fns";
import { de } from "date-fns/locale/de";
const date = parseISO("2024-01-31T10:00:00Z");
export default () => [format(addMonths(date, 1), "PPPPp", { locale: de }), formatDistance(date, addMonths(date, 14)), intlFormat(date, { dateStyle: "medium" }, { locale: "ja" })];
