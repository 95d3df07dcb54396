import { addBusinessDays, format, formatDistance, parseISO, setDefaultOptions, startOfWeek } from "date-fns";
import { fr } from "date-fns/locale";
// set-up
setDefaultOptions({ locale: fr, weekStartsOn: 3 });
const ordered = parseISO("2024-05-02");
let days = 3;
// use
const delivered = addBusinessDays(ordered, (days *= 2));
log(format(delivered, "PPPP"), formatDistance(delivered, ordered, { addSuffix: true }), format(startOfWeek(delivered), "EEEE"));
// markup
format(ordered, "d MMMM yyyy")
