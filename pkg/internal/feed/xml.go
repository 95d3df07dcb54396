package feed

import (
	"bytes"
	"unicode/utf8"
)

const declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// document writes XML. Attributes are names and values in turn; one whose value
// is empty is left out.
type document struct{ bytes.Buffer }

func (d *document) start(name string, attrs []string) {
	d.WriteString("<" + name)
	for i := 0; i < len(attrs); i += 2 {
		if attrs[i+1] != "" {
			d.WriteString(" " + attrs[i] + `="`)
			d.escape(attrs[i+1], true)
			d.WriteByte('"')
		}
	}
}

func (d *document) open(name string, attrs ...string) {
	d.start(name, attrs)
	d.WriteString(">\n")
}

func (d *document) close(name string) { d.WriteString("</" + name + ">\n") }

func (d *document) empty(name string, attrs ...string) {
	d.start(name, attrs)
	d.WriteString("/>\n")
}

// text writes an element with text, unless there is none.
func (d *document) text(name, text string, attrs ...string) {
	if text != "" {
		d.start(name, attrs)
		d.WriteByte('>')
		d.escape(text, false)
		d.close(name)
	}
}

// escape drops the characters that XML 1.0 cannot hold in any form, where
// encoding/xml would show a replacement mark for each.
func (d *document) escape(s string, inQuotes bool) {
	for _, r := range s {
		switch {
		case r == '&':
			d.WriteString("&amp;")
		case r == '<':
			d.WriteString("&lt;")
		case r == '>':
			d.WriteString("&gt;")
		case r == '"' && inQuotes:
			d.WriteString("&quot;")
		case r == '\v' || r == '\f':
			d.WriteByte(' ') // word processors break lines and pages with these
		case r < ' ' && r != '\n' && r != '\t' && r != '\r', r == 0xFFFE, r == 0xFFFF:
		case r < utf8.RuneSelf:
			d.WriteByte(byte(r))
		default:
			d.WriteRune(r)
		}
	}
}
