package content

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// role is what a key says of its value.
type role uint8

const (
	anyRole   role = iota
	textRole       // always the text that was typed
	maybeDate      // a date if it reads as one: `published` and `worksAt` need not be
	dateRole       // a date
)

func roleOf(key string) role {
	lower := strings.ToLower(key)
	switch lower {
	case "title", "subtitle", "description", "summary", "excerpt", "slug", "id", "lang", "language", "layout",
		"author", "authors", "name", "label", "tag", "tags", "category", "categories", "keywords", "series":
		return textRole
	case "date", "pubdate", "publishdate", "updateddate", "expirydate", "lastmod":
		return dateRole
	case "dates", "datetime", "updated", "created", "modified", "published", "expires", "deadline", "lastupdated", "lastmodified":
		return maybeDate
	}
	for _, word := range [...]string{"Date", "At", "On", "Updated", "Modified"} {
		n := len(lower) - len(word)
		if strings.HasSuffix(key, word) || n > 0 && isKeyGap(lower[n-1]) && strings.EqualFold(lower[n:], word) {
			return maybeDate
		}
	}
	if len(key) > 4 && strings.HasPrefix(lower, "date") && (isKeyGap(key[4]) || 'A' <= key[4] && key[4] <= 'Z') {
		return maybeDate
	}
	return anyRole
}

func isKeyGap(c byte) bool { return c == '_' || c == '-' || c == ' ' }

// maxFaults bounds the report for a file in which every row has the same fault.
const maxFaults = 20

// encoder writes values as JSON, and decides their types.
type encoder struct {
	source
	zone        *time.Location
	frontMatter bool
	plain       bool // see ParsePlain
	verbatim    bool // find no dates in strings
	amounts     bool // a key around the value names an amount
	out         []byte
	errs        []error
}

func newEncoder(s source, zone *time.Location) *encoder {
	return &encoder{source: s, zone: cmp.Or(zone, time.UTC)}
}

func (e *encoder) fail(v *value, message, hint string) {
	if len(e.errs) < maxFaults {
		e.errs = append(e.errs, diag.Errorf(e.position(v), "%s", message).WithHint("%s", hint))
	}
}

func (e *encoder) encode(v *value) json.RawMessage {
	e.out = make([]byte, 0, 48*len(v.items))
	e.value(v, anyRole)
	return e.out
}

func (e *encoder) value(v *value, r role) {
	switch v.kind {
	case null:
		e.out = append(e.out, "null"...)
	case list:
		e.out = append(e.out, '[')
		for i, item := range v.items {
			if i > 0 {
				e.out = append(e.out, ',')
			}
			e.value(item, r)
		}
		e.out = append(e.out, ']')
	case object:
		e.out = append(e.out, '{')
		for i, item := range v.items {
			if i > 0 {
				e.out = append(e.out, ',')
			}
			e.out = append(appendString(e.out, item.key), ':')
			outer := e.amounts
			e.amounts = outer || item.mayHoldAmount() && namesAmount(item.key)
			e.value(item, roleOf(item.key))
			e.amounts = outer
		}
		e.out = append(e.out, '}')
	default:
		if e.plain {
			e.plainScalar(v)
		} else {
			e.scalar(v, r)
		}
	}
}

func (e *encoder) scalar(v *value, r role) {
	if v.kind == literal {
		// In front matter, a TOML number follows the rules of a YAML one.
		if e.frontMatter && (r == textRole || strings.Contains(v.text, ".") && !e.isNumber(v.text)) {
			e.out = appendString(e.out, v.text)
		} else {
			e.out = append(e.out, v.json...)
		}
		return
	}
	if r != textRole && v.kind != fixed && !e.verbatim && e.date(v, r) {
		return
	}
	if r != textRole && v.kind == bare {
		if truth, ok := boolean(v.text); ok {
			e.out = strconv.AppendBool(e.out, truth)
			return
		}
		if e.isNumber(v.text) {
			e.out = append(e.out, v.text...)
			return
		}
	}
	e.out = appendString(e.out, v.text)
}

func (e *encoder) isNumber(text string) bool {
	return printsAsTyped(text) || e.amounts && isAmount(text)
}

// date writes v if it is a date, and reports whether it has dealt with it.
func (e *encoder) date(v *value, r role) bool {
	if r == anyRole && v.kind != moment && (v.kind != bare || !startsAsISO(v.text)) {
		return false
	}
	t, err := parseDate(v.text, v.order, e.zone)
	switch {
	case err == nil:
		e.out = strconv.AppendInt(append(e.out, `{"$date":`...), t.UnixMilli(), 10)
		e.out = append(appendString(append(e.out, `,"text":`...), v.text), '}')
		return true
	case r == anyRole:
		return false
	case errors.Is(err, errNoDate) && (r != dateRole || !e.frontMatter || v.kind != bare):
		return false
	}
	hint := "Write it as year-month-day: 2024-03-01, or 2024-03-01T14:30:00+01:00."
	if errors.Is(err, errNoDate) {
		hint += " To keep it as text, put it in quotes."
	}
	e.fail(v, strconv.Quote(v.text)+" "+err.Error(), hint)
	return true
}

// draft reads an entry's draft field and makes it a boolean. It takes every way
// to say yes, since a draft that is misread gets published.
func (e *encoder) draft(entry *value) bool {
	v := entry.fieldInAnyCase("draft")
	if v == nil || v.kind == null {
		return false
	}
	word := strings.ToLower(strings.TrimSpace(v.text))
	switch {
	case word == "true", word == "yes", word == "y", word == "on", word == "1":
		v.kind, v.json = literal, "true"
	case word == "false", word == "no", word == "n", word == "off", word == "0", word == "" && v.kind != list && v.kind != object:
		v.kind, v.json = literal, "false"
	default:
		e.fail(v, "draft is neither true nor false", "Set it to true to leave this out of the site, or to false.")
	}
	return v.json == "true"
}

// name returns the text of a field that names something, or "" if it is unset.
func (e *encoder) name(v *value, what string) string {
	if v == nil || v.kind == null {
		return ""
	}
	if v.kind == list || v.kind == object {
		e.fail(v, what+" must be one piece of text", "If the value has brackets or braces, put it in quotes.")
	}
	return strings.TrimSpace(v.text)
}

func boolean(text string) (truth, ok bool) {
	switch text {
	case "true", "True", "TRUE":
		return true, true
	case "false", "False", "FALSE":
		return false, true
	}
	return false, false
}

// maxSafeInteger is the last whole number that JavaScript tells from the next.
const maxSafeInteger = 1<<53 - 1

// printsAsTyped reports whether text is a number that JavaScript prints the same.
func printsAsTyped(text string) bool {
	if text == "" || text == "-0" || text[0] != '-' && !isDigit(text[0]) {
		return false
	}
	f, err := strconv.ParseFloat(text, 64)
	size := math.Abs(f)
	return err == nil && size <= maxSafeInteger && (size == 0 || size >= 1e-6) && strconv.FormatFloat(f, 'f', -1, 64) == text
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func appendString(out []byte, s string) []byte {
	const hex = "0123456789abcdef"
	out = append(out, '"')
	for i := range len(s) {
		switch c := s[i]; {
		case c == '"' || c == '\\':
			out = append(out, '\\', c)
		case c == '\n':
			out = append(out, '\\', 'n')
		case c < ' ':
			out = append(out, '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
		default:
			out = append(out, c)
		}
	}
	return append(out, '"')
}
