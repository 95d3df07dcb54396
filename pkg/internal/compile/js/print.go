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

// Origin returns the source of what Print(stmts) put at a line and column, both
// counted from 1. It prints again, because only a failing build asks.
func (f *File) Origin(stmts []Stmt, line, column int) Loc {
	data := f.print(stmts, "", js_printer.Options{
		ASCIIOnly:         true,
		AddSourceMappings: true,
		SourceMap:         config.SourceMapExternalWithoutComment,
		LineOffsetTables:  sourcemap.GenerateLineOffsetTables(f.Text, 0),
	}).SourceMapChunk.Buffer.Data

	var state [5]int // generated column, source, source line, source column, name
	var foundLine, foundColumn int
	for i, group := range strings.SplitN(string(data), ";", line+1) {
		if i == line {
			break
		}
		state[0] = 0
		for j, segment := range strings.FieldsFunc(group, func(r rune) bool { return r == ',' }) {
			for at, field := 0, 0; at < len(segment) && field < len(state); field++ {
				var delta int
				delta, at = sourcemap.DecodeVLQ([]byte(segment), at)
				state[field] += delta
			}
			if i < line-1 || j == 0 || state[0] < column {
				foundLine, foundColumn = state[2], state[3]
			}
		}
	}
	return f.offset(foundLine, foundColumn)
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
