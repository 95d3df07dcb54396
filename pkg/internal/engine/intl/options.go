package intl

import (
	"fmt"
	"slices"
	"strings"
)

// options reads a constructor's options, and collects what resolvedOptions will
// report. It keeps the first error, and gives usable values even after one.
type options struct {
	values   map[string]any
	resolved []any
	err      error
}

func (o *options) fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

func (o *options) resolve(name string, value any) { o.resolved = append(o.resolved, name, value) }

func (o *options) has(name string) bool {
	_, ok := o.values[name]
	return ok
}

func (o *options) text(name string) string {
	text, _ := o.values[name].(string)
	return text
}

// choice returns one of the allowed values. The first is the default, and may be "" for none.
func (o *options) choice(name string, allowed ...string) string {
	if !o.has(name) {
		return allowed[0]
	}
	value := o.text(name)
	if value == "" || !slices.Contains(allowed, value) {
		o.fail(rangeError("the option %s cannot be %q; it is one of %s", name, value, strings.TrimPrefix(strings.Join(allowed, ", "), ", ")))
		return allowed[0]
	}
	return value
}

// report is choice for an option that resolvedOptions lists next.
func (o *options) report(name string, allowed ...string) string {
	value := o.choice(name, allowed...)
	o.resolve(name, value)
	return value
}

// only refuses an option unless it is absent or has one of the given values.
func (o *options) only(name string, supported ...any) {
	if value, ok := o.values[name]; ok && !slices.Contains(supported, value) {
		o.refuse(name)
	}
}

func (o *options) refuse(name string) {
	o.fail(lacks("the option %s: %s", name, fmt.Sprintf("%#v", o.values[name])))
}

func (o *options) integer(name string, least, most, fallback int) int {
	if !o.has(name) {
		return fallback
	}
	n, ok := o.values[name].(float64)
	if !ok || n < float64(least) || n > float64(most) {
		o.fail(rangeError("the option %s must be a number from %d to %d", name, least, most))
		return fallback
	}
	return int(n)
}
