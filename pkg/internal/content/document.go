// Package content reads what authors write: front matter, data files and
// Markdown. Decoded text with LF line ends comes in; JSON, HTML and plain text go
// out. It reads no file and runs no script.
//
// In the JSON, keys keep their order and a date is
// {"$date": <milliseconds since 1970>, "text": "<as typed>"}.
package content

import (
	"encoding/json"
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// maxDepth is how far data and Markdown may nest.
const maxDepth = 500

// Document is a Markdown or MDX file, split into its front matter and its body.
type Document struct {
	File, Text   string
	Data         json.RawMessage // an object, {} if there is no front matter
	Body         string
	BodyOffset   int // where Body starts in Text
	Draft        bool
	Layout, Slug string
}

// at returns the position of an offset in the body.
func (d *Document) at(offset int) diag.Position { return diag.At(d.File, d.Text, d.BodyOffset+offset) }

// Parse reads a document's YAML (---) or TOML (+++) front matter, and leaves the
// body unparsed. A date without an offset is in zone; nil means UTC.
func Parse(file, text string, zone *time.Location) (*Document, error) {
	src := source{file, text}
	root, body, err := src.frontMatter()
	if err != nil {
		return nil, err
	}
	d := &Document{File: file, Text: text, Body: text[body:], BodyOffset: body}
	e := newEncoder(src, zone)
	e.frontMatter = true
	d.Draft = e.draft(root)
	d.Layout = e.name(root.field("layout"), "layout")
	d.Slug = e.name(root.field("slug"), "slug")
	d.Data = e.encode(root)
	if len(e.errs) > 0 {
		return nil, errors.Join(e.errs...)
	}
	return d, nil
}

// firstField matches text that opens as front matter does, and as prose does not.
var firstField = regexp.MustCompile(`^(?:\s*#.*\n)*\s*["']?[\pL_][\pL\pN_.-]*["']?[ \t]*(?::(?:\s|$)|=)`)

// frontMatter returns the fields at the top of a document, and where its body
// starts. Three dashes are also a rule in Markdown, and stay one above prose.
func (s source) frontMatter() (*value, int, error) {
	none := &value{kind: object}
	open := len(s.text) - len(strings.TrimLeft(s.text, " \t\n"))
	line, rest, _ := strings.Cut(s.text[open:], "\n")
	fence := trimLine(line)
	if fence != "---" && fence != "+++" || open > 0 && !firstField.MatchString(rest) {
		return none, 0, nil
	}
	start := len(s.text) - len(rest)
	end, body := start, -1
	for line := range strings.Lines(rest) {
		if mark := trimLine(line); mark == fence || mark == "..." && fence == "---" {
			body = end + len(line)
			break
		}
		end += len(line)
	}
	if body < 0 {
		if !firstField.MatchString(rest) {
			return none, 0, nil
		}
		return nil, 0, diag.Errorf(s.at(open), "the front matter is never closed").
			WithHint("Put a line with only %s after its last field.", fence)
	}
	if fence == "+++" {
		root, err := s.toml(start, end)
		return root, body, err
	}
	if !strings.ContainsAny(s.text[start:end], ":=#") && strings.TrimSpace(s.text[start:end]) != "" {
		return none, 0, nil
	}
	root, err := s.yaml(start, end)
	switch {
	case err != nil:
		return nil, 0, err
	case root.kind == null:
		return none, body, nil
	case root.kind != object:
		if err := s.noBreakSpace(start, end); err != nil {
			return nil, 0, err
		}
		return nil, 0, diag.Errorf(s.position(root), "the front matter is not a set of fields").
			WithHint("Write each field as `name: value`, with a space after the colon. TOML goes between +++ lines, and a rule at the top of a page is ***.")
	}
	return root, body, nil
}

func trimLine(line string) string { return strings.TrimRight(line, " \t\n\u00a0") }
