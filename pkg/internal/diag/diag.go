// Package diag describes what is wrong with a site: where, why, and what to do
// about it. Every stage reports through it, and it knows none of them.
package diag

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// Severity says whether a diagnostic stops the build.
type Severity string

// The two severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Position is a place in a source file. Any suffix of its fields may be unset.
type Position struct {
	File     string `json:"file,omitempty"`   // relative to the site, with forward slashes
	Line     int    `json:"line,omitempty"`   // from 1
	Column   int    `json:"column,omitempty"` // from 1, in characters
	LineText string `json:"lineText,omitempty"`
}

// At returns the position of a byte offset in the text of a file.
func At(file, text string, offset int) Position {
	offset = max(0, min(offset, len(text)))
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	return Position{
		File:     file,
		Line:     strings.Count(text[:start], "\n") + 1,
		Column:   utf8.RuneCountInString(text[start:offset]) + 1,
		LineText: strings.TrimSuffix(line, "\r"),
	}
}

// InLine returns the position of a byte offset in one line of a file, which is
// how esbuild reports places.
func InLine(file string, line int, text string, offset int) Position {
	p := At(file, text, offset)
	p.Line = line
	return p
}

// String returns "file:line:column", or as much of that as is known.
func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Diagnostic is one fault. It is also an error.
type Diagnostic struct {
	Severity Severity `json:"severity"`
	Position
	Message string   `json:"message"`
	Hint    string   `json:"hint,omitempty"`
	Pages   []string `json:"pages,omitempty"` // URLs of the pages that were being built
}

// Errorf returns an error at a position.
func Errorf(at Position, format string, args ...any) *Diagnostic {
	return &Diagnostic{Severity: Error, Position: at, Message: fmt.Sprintf(format, args...)}
}

// Warningf returns a warning at a position.
func Warningf(at Position, format string, args ...any) *Diagnostic {
	return &Diagnostic{Severity: Warning, Position: at, Message: fmt.Sprintf(format, args...)}
}

// WithHint sets what the user can do about the fault, and returns d.
func (d *Diagnostic) WithHint(format string, args ...any) *Diagnostic {
	d.Hint = fmt.Sprintf(format, args...)
	return d
}

// Error returns the position and the message on one line.
func (d *Diagnostic) Error() string {
	if d.File == "" {
		return d.Message
	}
	return d.String() + ": " + d.Message
}

// From returns the diagnostics in err, which may be joined or wrapped. Any other
// error becomes a diagnostic without a position.
func From(err error) []*Diagnostic {
	if err == nil {
		return nil
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all []*Diagnostic
		for _, e := range joined.Unwrap() {
			all = append(all, From(e)...)
		}
		return all
	}
	if d, ok := errors.AsType[*Diagnostic](err); ok {
		return []*Diagnostic{d}
	}
	return []*Diagnostic{Errorf(Position{}, "%s", err)}
}

// Place gives a position to the diagnostics that lack one.
func Place(err error, at Position) error {
	var errs []error
	for _, d := range From(err) {
		if d.Line == 0 && (d.File == "" || d.File == at.File) {
			d.Position = at
		}
		errs = append(errs, d)
	}
	return errors.Join(errs...)
}
