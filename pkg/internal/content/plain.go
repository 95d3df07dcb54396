package content

import (
	"encoding/json"
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// A flavor may leave types to the format: no key makes a date of a string, or text of a number.

// ParsePlain is Parse with the types of plain YAML and TOML. No field has a meaning but layout.
func ParsePlain(file, text string) (*Document, error) {
	src := source{file, text}
	root, body, err := src.frontMatter()
	if err != nil {
		return nil, err
	}
	d := &Document{File: file, Text: text, Body: text[body:], BodyOffset: body}
	e := newEncoder(src, nil)
	e.plain = true
	d.Layout, d.Data = e.name(root.field("layout"), "layout"), e.encode(root)
	return d, errors.Join(e.errs...)
}

// ParsePlainData is ParseData with those types.
func ParsePlainData(file, text string) (json.RawMessage, error) {
	src := source{file, text}
	root, err := src.data()
	if err != nil {
		return nil, err
	}
	e := newEncoder(src, nil)
	e.plain = true
	return e.encode(root), errors.Join(e.errs...)
}

var (
	yamlDecimal = regexp.MustCompile(`^[-+]?(\.\d+|\d+(\.\d*)?)([eE][-+]?\d+)?$`)
	yamlInteger = regexp.MustCompile(`^0(x[[:xdigit:]]+|o[0-7]+)$`)
	yamlMoment  = regexp.MustCompile(`^\d{4}-(\d\d-\d\d|\d\d?-\d\d?([Tt]|[ \t]+)\d\d?:\d\d:\d\d(\.\d*)?[ \t]*(Z|[-+]\d\d?(:\d\d)?)?)$`)
)

func (e *encoder) plainScalar(v *value) {
	text := ""
	switch truth, isBoolean := boolean(v.text); {
	case v.kind == moment || v.kind == bare && yamlMoment.MatchString(v.text):
		if e.date(v, maybeDate) {
			return
		}
	case v.kind == literal:
		text = v.json
	case v.kind != bare:
	case isBoolean:
		text = strconv.FormatBool(truth)
	case v.text == "~" || strings.EqualFold(v.text, "null"):
		text = "null"
	case yamlInteger.MatchString(v.text):
		if n, err := strconv.ParseUint(v.text, 0, 64); err == nil {
			text = strconv.FormatUint(n, 10)
		}
	case yamlDecimal.MatchString(v.text):
		if f, err := strconv.ParseFloat(v.text, 64); err == nil {
			text = strconv.FormatFloat(f, 'g', -1, 64)
		}
	}
	if text == "" {
		e.out = appendString(e.out, v.text)
	} else {
		e.out = append(e.out, text...)
	}
}
