package graph

import (
	"errors"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/astro"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
)

// frontEnds are the formats of components besides JSX, by their extension.
var frontEnds = map[string]syntax.FrontEnd{
	".astro": astro.Lower,
}

func frontEndOf(file string) syntax.FrontEnd { return frontEnds[strings.ToLower(path.Ext(file))] }

func isLowered(file string) bool { return frontEndOf(file) != nil || paperclip.IsFile(file) }

// readLowered reads a file that has a front end.
func (g *loading) readLowered(m *Module) ([]*Sheet, error) {
	text, err := g.Tree.Text(m.File)
	if err != nil {
		return nil, err
	}
	file := syntax.File{Name: m.File, Text: text, Config: g.Config}
	if g.Traced {
		file.Trace = func(offset int) string { return compile.TraceMarkup(diag.At(m.File, text, offset)) }
	}
	lowered, err := frontEndOf(m.File)(file)
	if err != nil {
		return nil, err
	}
	g.Log.Add(errors.Join(lowered.Warnings...))
	m.Kind, m.lowered = Code, lowered
	origin := func(offset int) diag.Position { return diag.At(m.File, text, lowered.Offset(offset)) }
	sheets, err := g.compile(m, lowered.Source, compile.Options{Origin: origin, TSX: true, BuildOnly: lowered.BuildOnly})
	if m.Code != nil {
		m.Code.Literals = append(m.Code.Literals, lowered.Literals...)
	}
	return sheets, err
}

// part returns the module for a sheet or a script that stands in a lowered file.
func (g *loading) part(of *Module, imp *compile.Import) *Module {
	m := g.module(key{of.File, imp.Specifier + " " + g.keys[of.ID].as}, imp)
	m.lowered = of.lowered
	return m
}

func (g *loading) readPart(m *Module) ([]*Sheet, error) {
	imp := g.sources[m]
	for i, source := range m.lowered.Sheets {
		if imp.Specifier == syntax.SheetSpecifier(i) {
			return g.readSheet(m, source)
		}
	}
	for i, script := range m.lowered.Scripts {
		if imp.Specifier == syntax.ScriptSpecifier(i) {
			m.Kind, m.Script = Script, &bundle.Inline{File: m.File, Name: m.File + "#" + strconv.Itoa(i), Code: script.Code, Offset: script.Offset}
			return nil, nil
		}
	}
	return nil, diag.Errorf(imp.Position(), "cannot find %q", imp.Specifier).WithHint("Remove the import.")
}

// Scripts returns the modules that are scripts for the browser.
func (g *Graph) Scripts() []*Module {
	return slices.DeleteFunc(slices.Clone(g.Modules), func(m *Module) bool { return m.Kind != Script })
}

// importsLowered reports whether a package's file may import one that only a front end
// can read. It is then compiled as the site's own code is, and not bundled.
func (g *loading) importsLowered(file string) bool {
	text, _ := g.Tree.Text(file) // the bundler reports one that cannot be read
	for _, ext := range slices.AppendSeq([]string{paperclip.Extension}, maps.Keys(frontEnds)) {
		if strings.Contains(text, ext) && regexp.MustCompile(`\bfrom\s*["'][^"'\n]+\`+ext+`["']`).MatchString(text) {
			return true
		}
	}
	return false
}
