package js

import (
	"strings"
	"unicode/utf16"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/config"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_printer"
	"github.com/ije/esbuild-internal/sourcemap"
)

// namer prints variables under their own names plus a suffix.
type namer struct {
	file   *File
	suffix string
}

func (n namer) NameForSymbol(ref Ref) string {
	symbol := n.file.Symbol(ref)
	if symbol.Kind == ast.SymbolUnbound || symbol.Kind == ast.SymbolArguments {
		return symbol.OriginalName
	}
	return symbol.OriginalName + n.suffix
}

func (f *File) print(stmts []Stmt, suffix string, options js_printer.Options) js_printer.PrintResult {
	options.LegalComments = config.LegalCommentsNone
	tree := js_ast.AST{Parts: []js_ast.Part{{Stmts: stmts}}, ImportRecords: f.Imports}
	return js_printer.Print(tree, f.symbols, namer{f, suffix}, options)
}

// Print returns the statements as ASCII text, in which a column is a byte.
func (f *File) Print(stmts []Stmt) string {
	return string(f.print(stmts, "", js_printer.Options{ASCIIOnly: true}).JS)
}

// PrintApart returns the statements with every declared name changed, so that
// none of them can hide a global that is spliced into the text later.
func (f *File) PrintApart(stmts []Stmt) string {
	return string(f.print(stmts, "$", js_printer.Options{}).JS)
}

// A mapping says where a piece of printed text came from. Lines and UTF-16 columns
// count from 0.
type mapping struct{ line, column, sourceLine, sourceColumn int }

func (f *File) printMapped(stmts []Stmt, suffix string, options js_printer.Options) (text string, mappings []mapping) {
	options.AddSourceMappings, options.SourceMap = true, config.SourceMapExternalWithoutComment
	options.LineOffsetTables = sourcemap.GenerateLineOffsetTables(f.Text, 0)
	printed := f.print(stmts, suffix, options)

	var state [5]int // generated column, source, source line, source column, name
	for line, group := range strings.Split(string(printed.SourceMapChunk.Buffer.Data), ";") {
		state[0] = 0
		for segment := range strings.FieldsFuncSeq(group, func(r rune) bool { return r == ',' }) {
			for at, field := 0, 0; at < len(segment) && field < len(state); field++ {
				var delta int
				delta, at = sourcemap.DecodeVLQ([]byte(segment), at)
				state[field] += delta
			}
			mappings = append(mappings, mapping{line, state[0], state[2], state[3]})
		}
	}
	return string(printed.JS), mappings
}

// Origin returns the source of what Print(stmts) put at a line and column, both
// counted from 1. It prints again, because only a failing build asks.
func (f *File) Origin(stmts []Stmt, line, column int) Loc {
	_, mappings := f.printMapped(stmts, "", js_printer.Options{ASCIIOnly: true})
	var found mapping
	for i, m := range mappings {
		startsLine := i == 0 || mappings[i-1].line < m.line
		if m.line < line-1 || m.line == line-1 && (startsLine || m.column < column) {
			found = m
		}
	}
	return f.offset(found.sourceLine, found.sourceColumn)
}

// PrintMarked is PrintApart with a mark before each token whose source is known.
func (f *File) PrintMarked(stmts []Stmt, mark func(source Loc) string) string {
	text, mappings := f.printMapped(stmts, "$", js_printer.Options{})
	var out strings.Builder
	var line, column int
	for _, r := range text {
		for ; len(mappings) > 0 && (mappings[0].line < line || mappings[0].line == line && mappings[0].column <= column); mappings = mappings[1:] {
			// What the compiler made up has no place, which reads as the file's start.
			if m := mappings[0]; m.sourceLine+m.sourceColumn > 0 {
				out.WriteString(mark(f.offset(m.sourceLine, m.sourceColumn)))
			}
		}
		out.WriteRune(r)
		column += utf16.RuneLen(r)
		if r == '\n' || r == '\u2028' || r == '\u2029' {
			line, column = line+1, 0
		}
	}
	return out.String()
}

// offset converts a source map's position, which counts UTF-16 units from 0.
func (f *File) offset(line, column int) Loc {
	for i, r := range f.Text {
		switch {
		case line == 0 && column <= 0:
			return Loc{Start: int32(i)}
		case line == 0:
			column -= utf16.RuneLen(r)
		case r == '\n' || r == '\u2028' || r == '\u2029':
			line--
		}
	}
	return Loc{Start: int32(len(f.Text))}
}
