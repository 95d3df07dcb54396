// Package compiler takes a stylesheet through a build tool. A style.Source goes in, and one
// with the tool's CSS comes out, whose places lead back to what the user wrote.
package compiler

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

// A Step is a tool whose function "compile" takes an Input and returns an Output; see types.ts.
type Step struct {
	Tool    *tool.Tool
	Options any
	// Questions come beside "sheet", which finds and reads what a stylesheet imports.
	Questions map[string]tool.Question
	Prelude   string   // lines to put before the sheet's own
	LoadPaths []string // more folders to look for imports in
}

type input struct {
	Path    string `json:"path"`
	CSS     string `json:"css"`
	Lang    string `json:"lang"`
	Map     bool   `json:"map"`
	Options any    `json:"options"`
}

type output struct {
	CSS string
	Map json.RawMessage
}

// A job is one sheet in one step.
type job struct {
	*format.Context
	Step
	sheet  style.Source
	code   string // the sheet's own
	indent string // that all its lines have lost
}

// Run compiles a sheet.
func Run(c *format.Context, sheet style.Source, step Step) (style.Source, error) {
	j := &job{Context: c, Step: step, sheet: sheet, code: sheet.Code()}
	if sheet.Lang != "" {
		j.indent = commonIndent(j.code)
	}
	compiled := style.Compilation{Own: []string{j.code}}
	if sheet.Compiled != nil {
		compiled = *sheet.Compiled
	}
	out, files, warnings, err := j.call(c.Ctx, false)
	if err != nil {
		var errs []error
		for _, d := range diag.From(err) {
			errs = append(errs, j.placed(d))
		}
		return sheet, errors.Join(errs...)
	}
	for _, file := range files {
		compiled.Files = append(slices.Clip(compiled.Files), tool.File(file.Path))
		if !strings.Contains(file.Path, "/node_modules/") {
			compiled.Own = append(slices.Clip(compiled.Own), file.Text)
		}
	}

	text, unhoisted := hoistImports(out.CSS)
	origin := j.origin(out.CSS)
	result := sheet
	result.Text, result.Start, result.End, result.Lang, result.Compiled = text, 0, 0, "", &compiled
	result.Origin = func(offset int) style.Place { return origin(unhoisted(offset)) }
	for _, warning := range warnings {
		result.Warnings = append(slices.Clip(result.Warnings), j.placed(warning))
	}
	if sheet.CSS != "" {
		result.CSS = text // which marks it as a template, with substitutions to fill in
	}
	return result, nil
}

func (j *job) call(ctx context.Context, withMap bool) (out output, files []*imported, warnings []*diag.Diagnostic, err error) {
	questions := map[string]tool.Question{"sheet": tool.Answer(func(i importOf) (*imported, error) {
		found, err := j.readImport(i)
		if found != nil {
			files = append(files, found)
		}
		return found, err
	})}
	maps.Copy(questions, j.Questions)
	code := strings.ReplaceAll("\n"+j.code, "\n"+j.indent, "\n")[1:]
	in := input{Path: tool.Path(j.sheet.File), CSS: j.Prelude + code, Lang: j.sheet.Lang, Map: withMap, Options: j.Options}
	warnings, err = j.Tools.Run(ctx, tool.Call{Tool: j.Tool, Function: "compile", Input: in, Questions: questions}, &out)
	return out, files, warnings, err
}

// commonIndent returns the white space that all lines start with, as they do in a <style>.
// Two of the languages would take it for nesting.
func commonIndent(code string) (indent string) {
	first := true
	for line := range strings.Lines(code) {
		rest := strings.TrimLeft(line, " \t")
		if strings.TrimSpace(rest) == "" {
			continue
		}
		if first {
			indent, first = line[:len(line)-len(rest)], false
		}
		for !strings.HasPrefix(line, indent) {
			indent = indent[:len(indent)-1]
		}
	}
	return indent
}
