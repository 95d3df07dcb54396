package intl

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// dateTables has a pattern for each combination of options, where ICU would
// search for one. generate/dates.mjs gives the order of the combinations.
type dateTables struct {
	Calendar                    string      // the locale's own, which is the only one that it has
	Days, Joints, Times, Styles []int       // indexes into Patterns
	Patterns                    [][2]string // the hour cycle, and the pattern
	Names                       [][]string  // by era, month, weekday or hour
	CountsFromZero              bool        // its own 12-hour clock is h11
}

// axis is one option's place among its values.
type axis struct{ at, of int }

func (o *options) axis(name string, values ...string) axis {
	values = append([]string{""}, values...)
	return axis{slices.Index(values, o.choice(name, values...)), len(values)}
}

func cell(axes ...axis) (i int) {
	for _, a := range axes {
		i = i*a.of + a.at
	}
	return i
}

func (t *dateTables) pattern(o *options, method string) (cycle, pattern string) {
	digits := []string{"numeric", "2-digit"}
	widths := []string{"narrow", "short", "long"}
	styles := []string{"full", "long", "medium", "short"}
	era := o.axis("era", widths...)
	weekday, year := o.axis("weekday", widths...), o.axis("year", digits...)
	month, day := o.axis("month", slices.Concat(digits, widths)...), o.axis("day", digits...)
	hour, minute, second := o.axis("hour", digits...), o.axis("minute", digits...), o.axis("second", digits...)
	if strings.HasSuffix(o.text("timeZoneName"), "Generic") {
		o.refuse("timeZoneName")
	}
	zone := o.axis("timeZoneName", "short", "long", "shortOffset", "longOffset")
	dateStyle, timeStyle := o.axis("dateStyle", styles...), o.axis("timeStyle", styles...)
	clock := o.hourCycle()

	hasDate, hasTime := cell(weekday, year, month, day) > 0, cell(hour, minute, second) > 0
	if cell(dateStyle, timeStyle) > 0 {
		switch {
		case hasDate || hasTime || cell(zone, era) > 0:
			o.fail(typeError("dateStyle and timeStyle cannot be used with options for single fields, such as month or hour"))
		case method == "toLocaleDateString" && timeStyle.at > 0:
			o.fail(typeError("toLocaleDateString takes no timeStyle; use toLocaleString"))
		case method == "toLocaleTimeString" && dateStyle.at > 0:
			o.fail(typeError("toLocaleTimeString takes no dateStyle; use toLocaleString"))
		}
		found := t.Patterns[t.Styles[cell(clock, dateStyle, timeStyle)]]
		return found[0], found[1]
	}

	empty := !hasDate && !hasTime
	if method == "toLocaleDateString" && !hasDate || method != "toLocaleTimeString" && empty {
		year.at, month.at, day.at = 1, 1, 1
	}
	if method == "toLocaleTimeString" && !hasTime || method == "toLocaleString" && empty {
		hour.at, minute.at, second.at = 1, 1, 1
		// Unless hour is among the options, V8 takes a cycle only for the choice of 12 or 24 hours.
		if clock.at == cycleH11 || clock.at == cycleH24 {
			o.fail(lacks("the option hourCycle: %q without the option hour", o.text("hourCycle")))
		}
		twelve := cycleH12
		if t.CountsFromZero {
			twelve = cycleH11
		}
		clock.at = [...]int{cycleDefault, twelve, cycleH23, twelve, twelve, cycleH23, cycleH23}[clock.at]
	}
	if cell(year, month, day) == 0 {
		if era.at > 0 {
			o.fail(lacks("the option era without a year, a month or a day"))
		}
		found := t.Patterns[t.Times[cell(weekday, zone, clock, hour, minute, second)]]
		return found[0], found[1]
	}
	date := cell(era, weekday, year, month, day)
	pattern = t.Patterns[t.Days[date]][1]
	if cell(zone, hour, minute, second) == 0 {
		return "", pattern
	}
	if t.Joints[date] < 0 {
		o.fail(lacks("this choice of weekday, year, month and day together with a time"))
		return "", ""
	}
	found := t.Patterns[t.Times[cell(zone, clock, hour, minute, second)]]
	return found[0], strings.NewReplacer("{date}", pattern, "{time}", found[1]).Replace(t.Patterns[t.Joints[date]][1])
}

// The options hour12 and hourCycle share an axis.
const (
	cycleDefault = iota
	cycleHour12
	cycleNotHour12
	cycleH11
	cycleH12
	cycleH23
	cycleH24
	cycles
)

func (o *options) hourCycle() axis {
	named := o.axis("hourCycle", "h11", "h12", "h23", "h24")
	switch {
	case o.values["hour12"] == true:
		return axis{cycleHour12, cycles}
	case o.has("hour12"):
		return axis{cycleNotHour12, cycles}
	}
	return axis{[...]int{cycleDefault, cycleH11, cycleH12, cycleH23, cycleH24}[named.at], cycles}
}

type dateFormat struct {
	tokens    []token
	calendar  string
	names     [][]string
	zero      rune
	zone      zone
	zoneStyle string
	zoneNames *zoneNames
}

func (l *Library) dateFormat(object *Object, loc locale, o *options, method string) {
	tables, numbers := section[dateTables](l, loc, "dates"), section[numberTables](l, loc, "numbers")
	// Temporal's polyfills name this calendar, to read a zone's fields from formatToParts.
	calendar := tables.Calendar
	if o.text("calendar") == "iso8601" && calendar == "gregory" && method == "" {
		calendar = "iso8601"
	}
	cycle, pattern := tables.pattern(o, method)
	// One of them also tries this calendar as it loads, in this pattern alone.
	if o.text("calendar") == "indian" && loc.Tables == "en" && pattern == tables.Patterns[tables.Days[0]][1] {
		calendar, pattern = "indian", pattern+" Śaka"
	}
	o.only("calendar", calendar)
	o.only("numberingSystem", numbers.System)
	o.only("dayPeriod")
	o.choice("formatMatcher", "best fit", "basic")
	f := &dateFormat{tokens: parsePattern(pattern), calendar: calendar, names: tables.Names, zero: numbers.Zero, zone: l.timeZone(o), zoneStyle: o.text("timeZoneName")}
	if calendar == "iso8601" {
		f.tokens = slices.DeleteFunc(f.tokens, func(t token) bool { return t.kind == "era" })
	}
	fraction := o.integer("fractionalSecondDigits", 1, 3, 0)
	if i := slices.IndexFunc(f.tokens, func(t token) bool { return t.kind == "second" }); fraction > 0 && i >= 0 && o.has("second") {
		f.tokens = slices.Insert(f.tokens, i+1, token{text: numbers.Decimal.Decimal}, token{kind: "fractionalSecond", table: fraction})
	} else if fraction > 0 {
		o.fail(lacks("the option fractionalSecondDigits without the option second"))
	}
	if strings.Contains(pattern, "{timeZoneName") {
		f.zoneNames = section[zoneNames](l, loc, "zones")
	}

	o.resolve("calendar", calendar)
	o.resolve("numberingSystem", numbers.System)
	o.resolve("timeZone", f.zone.id)
	if cycle != "" {
		o.resolve("hourCycle", cycle)
		o.resolve("hour12", cycle == "h11" || cycle == "h12")
	}
	for _, name := range []string{"dateStyle", "timeStyle"} {
		if o.has(name) {
			o.resolve(name, o.text(name))
		}
	}
	if !o.has("dateStyle") && !o.has("timeStyle") {
		for _, name := range []string{"weekday", "era", "year", "month", "day", "hour", "minute", "second", "timeZoneName"} {
			if i := slices.IndexFunc(f.tokens, func(t token) bool { return t.kind == name }); i >= 0 {
				o.resolve(name, cmp.Or(f.tokens[i].text, f.zoneStyle))
			}
			if name == "second" && fraction > 0 {
				o.resolve("fractionalSecondDigits", fraction)
			}
		}
	}
	if calendar == "iso8601" {
		object.PartsOnly = lacks("the option calendar: %q, other than in formatToParts,", calendar)
	}
	object.Format = f.format
}

func (f *dateFormat) format(value any, _ string) ([]Part, error) {
	milliseconds, _ := value.(float64)
	moment := time.UnixMilli(int64(milliseconds)).In(f.zone.location)
	date := dateIn(f.calendar, moment)
	parts := make([]Part, len(f.tokens))
	for i, t := range f.tokens {
		var text string
		switch t.kind {
		case "":
			text = t.text
		case "era":
			text = f.names[t.table][date.era]
		case "month":
			text = f.names[t.table][date.month-1]
		case "weekday":
			text = f.names[t.table][moment.Weekday()]
		case "hour", "dayPeriod":
			text = f.names[t.table][moment.Hour()]
		case "year":
			text = f.number(date.year, t.text)
		case "day":
			text = f.number(date.day, t.text)
		case "minute":
			text = f.number(moment.Minute(), t.text)
		case "second":
			text = f.number(moment.Second(), t.text)
		case "fractionalSecond":
			text = inDigits(strconv.Itoa(1000 + moment.Nanosecond()/1e6)[1:1+t.table], f.zero)
		case "timeZoneName":
			var err error
			if text, err = f.zoneName(moment, cmp.Or(t.text, f.zoneStyle)); err != nil {
				return nil, err
			}
		default:
			return nil, lacks("the field %s", t.kind)
		}
		parts[i] = Part{cmp.Or(t.kind, "literal"), text}
	}
	return parts, nil
}

func (f *dateFormat) number(n int, width string) string {
	if n < 0 { // a year, in a calendar that has one era
		return "-" + f.number(-n, width)
	}
	if width == "2-digit" {
		return inDigits(strconv.Itoa(100 + n%100)[1:], f.zero)
	}
	return inDigits(strconv.Itoa(n), f.zero)
}
