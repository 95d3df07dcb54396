package compiler

import (
	"context"
	"net/url"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/sourcemap"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

// inSheet returns the place in the user's file of one in the text that the tool was given.
func (j *job) inSheet(line, column int) style.Place {
	if line -= strings.Count(j.Prelude, "\n"); line < 1 {
		return j.sheet.Locate(0)
	}
	return j.sheet.Locate(sourcemap.Offset(j.code, line, column+len(j.indent)))
}

// placed moves a tool's diagnostic to the user's line. One with no place is at the sheet's start.
func (j *job) placed(d *diag.Diagnostic) *diag.Diagnostic {
	moved := *d
	if d.File == "" || d.File == j.sheet.File {
		moved.Position = j.inSheet(d.Line, d.Column).Position()
	}
	return &moved
}

// origin returns the style.Source.Origin of a tool's CSS. Only a fault and the workbench need
// it, so the tool is run again for a source map when it is first called.
func (j *job) origin(compiled string) func(int) style.Place {
	load := sync.OnceValue(func() sourcemap.Map {
		// A development server may keep a sheet for longer than the work that loaded it.
		out, _, _, err := j.call(context.WithoutCancel(j.Ctx), true)
		if err != nil || out.CSS != compiled {
			return sourcemap.Map{}
		}
		return sourcemap.Parse(out.Map)
	})
	var texts sync.Map // of string, by file
	return func(offset int) style.Place {
		// Tools map the start of each statement, and little else.
		offset = min(offset, len(compiled))
		start := strings.LastIndexAny(compiled[:offset], ";{}") + 1
		start += strings.LastIndex(compiled[start:offset], "*/\n") + 1
		start = offset - len(strings.TrimLeft(strings.TrimPrefix(compiled[start:offset], "/\n"), css.Spaces))
		source, line, column := load().Find(sourcemap.Position(compiled, start))
		if address, err := url.Parse(source); err == nil && address.Scheme != "" {
			source = address.Path
		}
		place := j.inSheet(line, column)
		if file := tool.File(source); line > 0 && file != j.sheet.File {
			text, known := texts.Load(file)
			if !known {
				text, _ = j.Tree.Text(file) // a tool may name a source that is no file
				texts.Store(file, text)
			}
			if text == "" {
				return j.sheet.Locate(0)
			}
			place = style.Place{File: file, Text: text.(string), Offset: sourcemap.Offset(text.(string), line, column)}
		}
		place.Offset += matchLength(place.Text[min(place.Offset, len(place.Text)):], compiled[start:offset])
		return place
	}
}

// matchLength returns how much of a text spells prefix and the white space after it, or 0 if it does not.
func matchLength(text, prefix string) int {
	rest := text
	for word := range strings.FieldsSeq(strings.ReplaceAll(prefix, ":", " : ")) {
		var ok bool
		if rest, ok = strings.CutPrefix(rest, word); !ok {
			return 0
		}
		rest = strings.TrimLeft(rest, css.Spaces)
	}
	return len(text) - len(rest)
}
