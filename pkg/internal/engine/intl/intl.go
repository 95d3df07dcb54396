// Package intl does the work of JavaScript's Intl classes. In come a class, its
// locales and options, and values; out comes what Node would answer, or an error
// that names the locale or option that the tables in data/ lack.
//
// The scripts in generate/ write those tables. None is read before it is needed.
package intl

import (
	"encoding/json"
	"fmt"
	"strings"
	"sync"
	"time"
)

// Error is a failure that JavaScript sees as an error of the class Name.
type Error struct {
	Name, Message string
	Unsupported   bool // Node has what was asked for, and this package does not
}

func (e *Error) Error() string { return e.Message }

func rangeError(format string, args ...any) error {
	return &Error{Name: "RangeError", Message: fmt.Sprintf(format, args...)}
}

func typeError(format string, args ...any) error {
	return &Error{Name: "TypeError", Message: fmt.Sprintf(format, args...)}
}

// lacks is the error for something that Node has and this package does not.
func lacks(format string, args ...any) error {
	return &Error{Name: "RangeError", Message: "Intl does not support " + fmt.Sprintf(format, args...) + " at build time", Unsupported: true}
}

// Part is a piece of formatted text, as formatToParts gives it.
type Part struct{ Type, Value string }

// Join returns the text of parts.
func Join(parts []Part) string {
	var text strings.Builder
	text.Grow(32)
	for _, part := range parts {
		text.WriteString(part.Value)
	}
	return text.String()
}

// Object is an instance of an Intl class. It never changes, so VMs share it.
// A Collator has Compare, a Segmenter has only its options, and all others have Format.
type Object struct {
	// Resolved has the names and values of resolvedOptions, in turn.
	Resolved []any
	// Format takes a float64 or a string: a time, a number, a number's digits, a
	// language tag, or a list as JSON. Only a RelativeTimeFormat reads unit.
	Format  func(value any, unit string) ([]Part, error)
	Compare func(a, b string) (int, error)
	// PartsOnly, if set, is the error for the parts as one text: their values are right, but not their layout.
	PartsOnly error
}

// maxObjects bounds the cache against code that makes up options as it goes.
const maxObjects = 4096

// Library makes and keeps objects, and the tables that they have needed. It is
// safe for concurrent use.
type Library struct {
	zone *time.Location

	mu      sync.RWMutex
	objects map[string]*Object
	tables  map[string]any
}

// New returns a library whose dates are in zone, unless they name another.
func New(zone *time.Location) *Library {
	return &Library{zone: zone, objects: map[string]*Object{}, tables: map[string]any{}}
}

// request is a call of a constructor, with its options already made strings,
// numbers and booleans.
type request struct {
	Class   string
	Method  string // the method of Date that asks, if one does
	Locales []string
	Options map[string]any
}

// Object returns the object for a request, which is given as JSON.
func (l *Library) Object(spec string) (*Object, error) {
	l.mu.RLock()
	object := l.objects[spec]
	l.mu.RUnlock()
	if object != nil {
		return object, nil
	}

	var req request
	if err := json.Unmarshal([]byte(spec), &req); err != nil {
		return nil, err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	object, err := l.construct(req)
	if err != nil {
		return nil, err
	}
	if len(l.objects) >= maxObjects {
		clear(l.objects)
	}
	l.objects[spec] = object
	return object, nil
}

func (l *Library) construct(req request) (*Object, error) {
	o := &options{values: req.Options}
	extension := o.takeKeywords(req.Class, req.Locales)
	loc, err := l.choose(req.Locales)
	if err != nil && req.Class == "Segmenter" { // whose rules are the same for all
		_, err = parseTag(req.Locales[0])
		loc.Resolved = map[string]string{req.Class: req.Locales[0]}
	}
	if err != nil {
		return nil, err
	}
	o.choice("localeMatcher", "best fit", "lookup")
	o.resolve("locale", loc.Resolved[req.Class]+extension)
	object := &Object{}
	switch req.Class {
	case "DateTimeFormat":
		l.dateFormat(object, loc, o, req.Method)
	case "NumberFormat":
		object.Format = l.numberFormat(loc, o)
	case "PluralRules":
		object.Format = pluralRules(loc, o)
	case "RelativeTimeFormat":
		object.Format = l.relativeTimeFormat(loc, o)
	case "ListFormat":
		object.Format = l.listFormat(loc, o)
	case "DisplayNames":
		object.Format = l.displayNames(loc, o)
	case "Collator":
		object.Compare = l.collator(loc, o)
	case "Segmenter":
		o.report("granularity", "grapheme", "word", "sentence")
	default:
		return nil, lacks("Intl.%s", req.Class)
	}
	object.Resolved = o.resolved
	return object, o.err
}

type formatFunc = func(value any, unit string) ([]Part, error)
