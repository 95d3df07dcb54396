// Package astro lowers Astro's components. A file comes in; out go a module whose
// default export is a component like any other, and the file's styles and scripts.
//
// Plain markup becomes text, which is copied as it was typed. Code is copied too: the
// parser reads only as much of it as shows where it ends, and where markup starts.
//
//	<p class={c}>Hi {name}</p>   $$a.markup([`<p${$$a.attribute("class", c)}>Hi `, name, `</p>`])
package astro

import (
	"errors"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// runtime is the module that has what lowered code calls.
const runtime = "kastro:astro"

// file is the state of one lowering.
type file struct {
	syntax.File
	module syntax.Module
	errs   []error
}

type span struct{ start, end int }

func (f *file) text(s span) string { return f.Text[s.start:s.end] }

func (f *file) fail(offset int, hint, format string, args ...any) {
	f.errs = append(f.errs, diag.Errorf(diag.At(f.Name, f.Text, offset), format, args...).WithHint("%s", hint))
}

func (f *file) warn(offset int, hint, format string, args ...any) {
	f.module.Warnings = append(f.module.Warnings, diag.Warningf(diag.At(f.Name, f.Text, offset), format, args...).WithHint("%s", hint))
}

// Lower turns a component into a module.
func Lower(source syntax.File) (*syntax.Module, error) {
	f := &file{File: source}
	p := &parser{file: f}
	hoisted, body := p.frontMatter()
	template := p.document()
	if len(f.errs) > 0 {
		return nil, f.errs[0] // after it, nobody can tell code from markup
	}
	w := &writer{file: f}
	template = w.extract(template, context{})
	w.write(hoisted, body, f.tidyRoot(template))
	f.module.Source, f.module.Map, f.module.BuildOnly = w.String(), w.Map, true
	if len(f.errs) > 0 {
		return nil, errors.Join(f.errs...)
	}
	return &f.module, nil
}

var (
	awaits        = regexp.MustCompile(`\bawait\b`)
	notIdentifier = regexp.MustCompile(`[^A-Za-z0-9_]`)
)

// write writes the module. Imports and exports stay at its top; the rest of the front
// matter runs each time that the component is used.
func (w *writer) write(hoisted, body []span, template []*node) {
	w.Write(`import * as $$a from "`, runtime, "\";\n")
	declared := ""
	for _, s := range hoisted {
		declared += w.text(s)
	}
	if strings.Contains(declared, "Astro") {
		w.Write("const Astro = $$a.outside();\n")
	}
	if !strings.Contains(declared, "Fragment") && strings.Contains(w.Text, "Fragment") {
		w.Write("const { Fragment } = $$a;\n")
	}
	for _, s := range hoisted {
		w.copy(s)
		w.Write("\n;\n")
	}
	w.importParts()

	name := "$$" + notIdentifier.ReplaceAllString(strings.TrimSuffix(path.Base(w.Name), path.Ext(w.Name)), "_") + "$"
	w.Copy(0, "")
	w.Write("export default ", w.async(span{0, len(w.Text)}), "function ", name, "($$props) {\n")
	w.Write("const Astro = $$a.context($$props, ", name, ");\n{\n")
	for _, s := range body {
		w.copy(s)
		w.Write("\n;\n")
	}
	if len(w.variables) > 0 {
		w.Write("const $$vars = $$a.variables(")
		for _, a := range w.variables {
			w.value(a)
			w.Write(", ")
		}
		w.Write(");\n")
	}
	w.Write("return ")
	w.markup(template, "")
	w.Write(";\n}\n}\n$$a.define(", name, ");\n")
}

// importParts imports the file's styles after all that it imports itself, so that they win.
func (w *writer) importParts() {
	for i, sheet := range w.module.Sheets {
		w.Copy(sheet.Start, "")
		if w.Write("import "); i == w.scoped-1 {
			w.Write("$$sheet from ")
		}
		w.Write(syntax.Quote(syntax.SheetSpecifier(i)), ";\n")
	}
	if w.scoped > 0 {
		w.Write("const $$scope = $$sheet.", style.AttributeKey, ";\n")
	}
	for i, script := range w.module.Scripts {
		w.Copy(script.Offset, "")
		w.Write("import $$script", strconv.Itoa(i), " from ", syntax.Quote(syntax.ScriptSpecifier(i)), ";\n")
	}
}

func (w *writer) async(s span) string {
	if text := w.text(s); strings.Contains(text, "await") && awaits.MatchString(text) {
		return "async "
	}
	return ""
}
