package content

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// dayOrder says how to read 03/01/2024. Only a CSV column can know: from another
// of its cells, such as 25/01/2024.
type dayOrder uint8

const (
	unknownOrder dayOrder = iota
	dayFirst
	monthFirst
)

// These complete a sentence that starts with the text.
var (
	errNoDate     = errors.New("is not a date")
	errNoSuchDay  = errors.New("is not a day of the calendar")
	errNoSuchTime = errors.New("is not a time of day")
	errShortYear  = errors.New("is ambiguous: its year has only two digits")
)

type datePatterns struct{ yearFirst, compact, yearLast, dayMonth, monthDay, clock *regexp.Regexp }

// patterns match lower-case text. Those of a day capture its three parts, then the rest.
var patterns = sync.OnceValue(func() datePatterns {
	const (
		weekday = `^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?`
		day     = `(\d\d?)(?:st|nd|rd|th|\.)?`
		month   = `([a-z]{3,9})\.?`
		year    = `(\d{4}|\d\d)`
		rest    = `($|[t ,].*)`
	)
	return datePatterns{
		yearFirst: regexp.MustCompile(`^(\d{4})(?:[-/.年] ?| )(\d\d?|[a-z]{3,9})(?:[-/.月] ?| )(\d\d?)[.日]?($|[t ,z+].*)`),
		compact:   regexp.MustCompile(`^([12]\d{3})([01]\d)([0-3]\d)($|t.*)`),
		yearLast:  regexp.MustCompile(weekday + `(\d\d?)[-/.] ?(\d\d?)[-/.] ?` + year + rest),
		dayMonth:  regexp.MustCompile(weekday + day + `(?: of)?[-/ ]?` + month + `,?[-/ ]?` + year + rest),
		monthDay:  regexp.MustCompile(weekday + month + `[-/ ]` + day + `(?:,? |[-/,])` + year + rest),
		clock: regexp.MustCompile(`^(?:t|,? (?:at )?)?(?:(\d\d?)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?)?)?` +
			` ?(z|utc?|gmt|[a-z]{1,3}t)? ?(?:([+-])(\d\d?)(?::?(\d\d))?(?: [a-z]+| \(.*\))?)?$`),
	}
})

func startsAsISO(text string) bool {
	return len(text) >= 10 && text[4] == '-' && text[7] == '-' && isDigit(text[0]) && isDigit(text[9])
}

// parseDate reads a date in any spelling that has one meaning.
func parseDate(text string, order dayOrder, zone *time.Location) (time.Time, error) {
	if startsAsISO(text) {
		if len(text) == len(time.DateOnly) {
			if t, err := time.Parse(time.DateOnly, text); err == nil {
				return startOfDay(t.Year(), t.Month(), t.Day(), zone), nil
			}
		} else if t, err := time.Parse(time.RFC3339, text); err == nil {
			return t, nil
		}
	}
	year, month, day, rest, err := calendarDay(strings.ToLower(strings.Join(strings.Fields(text), " ")), order)
	if err != nil {
		return time.Time{}, err
	}
	clock := patterns().clock.FindStringSubmatch(rest)
	if clock == nil {
		return time.Time{}, errNoDate
	}
	if t := time.Date(year, month, day, 0, 0, 0, 0, time.UTC); t.Month() != month || t.Day() != day {
		return time.Time{}, errNoSuchDay
	}
	if rest == "" {
		return startOfDay(year, month, day, zone), nil
	}
	hour, minute, second := number(clock[1]), number(clock[2]), number(clock[3])
	if hour > 23 || minute > 59 || second > 60 || clock[5] != "" && hour > 12 || number(clock[8]) > 23 || number(clock[9]) > 59 {
		return time.Time{}, errNoSuchTime
	}
	switch clock[5] {
	case "a":
		hour %= 12
	case "p":
		hour = hour%12 + 12
	}
	switch name := clock[6]; {
	case clock[7] != "":
		zone = time.FixedZone("", number(clock[7]+"1")*(number(clock[8])*3600+number(clock[9])*60))
	case name == "z", name == "ut", name == "utc", name == "gmt":
		zone = time.UTC
	case name != "":
		return time.Time{}, fmt.Errorf("is ambiguous: a name such as %s does not fix the offset from UTC", strings.ToUpper(name))
	}
	return time.Date(year, month, day, hour, minute, second, number((clock[4] + "000")[:3])*1e6, zone), nil
}

// startOfDay returns midnight, or the hour after it where the clocks skip it.
func startOfDay(year int, month time.Month, day int, zone *time.Location) time.Time {
	t := time.Date(year, month, day, 0, 0, 0, 0, zone)
	if t.Day() != day {
		return t.Add(time.Hour)
	}
	return t
}

func calendarDay(text string, order dayOrder) (year int, month time.Month, day int, rest string, err error) {
	p := patterns()
	var y, m, d string
	if f := p.yearFirst.FindStringSubmatch(text); f != nil {
		y, m, d, rest = f[1], f[2], f[3], f[4]
	} else if f := p.compact.FindStringSubmatch(text); f != nil {
		y, m, d, rest = f[1], f[2], f[3], f[4]
	} else if f := p.dayMonth.FindStringSubmatch(text); f != nil {
		d, m, y, rest = f[1], f[2], f[3], f[4]
	} else if f := p.monthDay.FindStringSubmatch(text); f != nil {
		m, d, y, rest = f[1], f[2], f[3], f[4]
	} else if f := p.yearLast.FindStringSubmatch(text); f != nil {
		d, m, y, rest = f[1], f[2], f[3], f[4]
		if order == unknownOrder {
			order = orderOf(text)
		}
		if order == monthFirst {
			d, m = m, d
		}
		if a, b := number(d), number(m); order == unknownOrder && a != b && min(a, b) > 0 && len(y) == 4 {
			return 0, 0, 0, "", fmt.Errorf("is ambiguous: it can be %d %s or %d %s", a, time.Month(b), b, time.Month(a))
		}
	}
	month, ok := monthOf(m)
	switch {
	case !ok:
		err = errNoDate
	case len(y) == 2:
		err = errShortYear
	}
	return number(y), month, number(d), rest, err
}

// orderOf returns the order that a date such as 25/01/2024 proves.
func orderOf(text string) dayOrder {
	f := patterns().yearLast.FindStringSubmatch(strings.ToLower(text))
	switch {
	case f != nil && number(f[1]) > 12:
		return dayFirst
	case f != nil && number(f[2]) > 12:
		return monthFirst
	}
	return unknownOrder
}

func monthOf(text string) (time.Month, bool) {
	if text == "" || isDigit(text[0]) {
		return time.Month(number(text)), text != ""
	}
	for m := time.January; m <= time.December; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), text) {
			return m, true
		}
	}
	return 0, false
}

// number reads digits that a pattern has matched. None at all is 0.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
