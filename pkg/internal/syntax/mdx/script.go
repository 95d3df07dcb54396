package mdx

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Only a parser can tell where JavaScript ends: a brace may be in a string, a
// regular expression or JSX. So esbuild is given more than the code, and its
// first complaint marks the place.

// maxCode bounds one expression or block of statements, and with it how deep
// esbuild's parser can recurse.
const maxCode = 128 << 10

// fault is a syntax error.
type fault struct {
	offset  int
	message string
}

func transform(code string, define map[string]string) (out string, faults []fault) {
	result := api.Transform(code, api.TransformOptions{
		Loader: api.LoaderJSX, JSXFactory: "$$jsx", JSXSideEffects: true, Define: define,
		MinifyWhitespace: true, Charset: api.CharsetUTF8, LogLevel: api.LogLevelSilent,
	})
	for _, m := range result.Errors[:min(len(result.Errors), 10)] {
		f := fault{message: m.Text}
		if m.Location != nil {
			f.offset = min(lineStart(code, m.Location.Line)+m.Location.Column, len(code))
		}
		faults = append(faults, f)
	}
	return string(result.Code), faults
}

// lineStart returns the offset of a line, counted as JavaScript counts them.
func lineStart(code string, line int) (offset int) {
	for ; line > 1; line-- {
		i := strings.IndexAny(code[offset:], "\n\r\u2028\u2029")
		if i < 0 {
			break
		}
		_, size := utf8.DecodeRuneInString(code[offset+i:])
		offset += i + size
	}
	return offset
}

// spend counts work that could grow with the square of the file's size.
func (f *file) spend(size, offset int) bool {
	if f.budget -= size; f.budget < 0 {
		f.fail(offset, "there is too much code in this document", "Move it to a module of its own, and import that.")
	}
	return f.err == nil
}

// firstFault parses prefix and a span of the code. The offset is in the body.
func (f *file) firstFault(prefix string, s span) (fault, bool) {
	const callCost = 1024
	if !f.spend(callCost+s.end-s.start, s.start) {
		return fault{offset: s.start}, true
	}
	_, faults := transform(prefix+string(f.code[s.start:s.end]), nil)
	for _, first := range faults {
		// What `export { a }` names may be declared in another block.
		if !strings.HasSuffix(first.message, "is not declared in this file") {
			first.offset += s.start - len(prefix)
			return first, true
		}
	}
	return fault{}, false
}

// wantsMore reports whether a fault could come from cutting the code off at end.
func (t fault) wantsMore(end int) bool {
	return t.offset >= end || strings.HasPrefix(t.message, "Unterminated") || strings.Contains(t.message, "terminate multi-line comment")
}

// expressionEnd returns the offset after the brace that closes the one at start.
func (f *file) expressionEnd(start int) (int, bool) {
	const hint = `Braces hold JavaScript in MDX. To show one, write \{ or put the text in backticks.`
	from, limit := start+1, min(len(f.code), start+maxCode)
	if i := bytes.IndexAny(f.code[from:limit], "{}\"'`/<"); i >= 0 && f.code[from+i] == '}' {
		return from + i + 1, true
	}
	for size := 256; ; size *= 4 {
		end := min(from+size, limit)
		if i := bytes.IndexAny(f.code[end:limit], "}\n"); i >= 0 {
			end += i + 1
		} else {
			end = limit
		}
		// A list takes what braces take: an expression, a spread, or only a comment.
		first, failed := f.firstFault("[", span{from, end})
		switch {
		case failed && first.offset >= from && first.offset < end && f.code[first.offset] == '}':
			return first.offset + 1, true
		case f.err != nil:
		case end < limit && (!failed || first.wantsMore(end)):
			continue
		case limit < len(f.code) && first.wantsMore(end):
			f.fail(start, "this expression is longer than 128 KiB", "Move it to a module of its own, and import that.")
		case !failed || first.offset >= end || bytes.Contains(f.code[start:max(start, first.offset)], []byte("\n\n")) && strings.HasPrefix(first.message, `Expected "]"`):
			f.fail(start, "this { is never closed", hint)
		default:
			f.fail(first.offset, "this is not a JavaScript expression: "+strings.Replace(first.message, `Expected "]"`, `Expected "}"`, 1), hint)
		}
		return start, false
	}
}

var (
	blankLine     = regexp.MustCompile(`\n[ \t]*\n`)
	exportDefault = regexp.MustCompile(`\bexport\s+default\b`)
)

// statementsAt notes a block of imports and exports, and returns its end: the
// first empty line at which it is complete.
func (f *file) statementsAt(start int) (int, bool) {
	for end := start; f.err == nil; {
		if blank := blankLine.FindIndex(f.code[min(end+1, len(f.code)):]); blank != nil {
			end += 1 + blank[0]
		} else {
			end = len(f.code)
		}
		if end-start > maxCode {
			f.fail(start, "these statements are longer than 128 KiB", "Move them to a module of their own, and import that.")
			break
		}
		first, failed := f.firstFault("", span{start, end})
		if !failed {
			f.statements = append(f.statements, span{start, end})
			f.findLayout(span{start, end})
			return end, true
		}
		if end == len(f.code) || !first.wantsMore(end) {
			f.fail(first.offset, "this is not a valid import or export: "+first.message,
				"A line that starts with import or export is JavaScript up to the next empty line. If it is prose, start it with a space.")
		}
	}
	return 0, false
}

// findLayout looks for a default export. The words could also be in a string or a
// comment, which is where a control character in their place is no error.
func (f *file) findLayout(block span) {
	for _, m := range exportDefault.FindAllIndex(f.code[block.start:block.end], -1) {
		words := span{block.start + m[0], block.start + m[1]}
		if !f.spend(block.end-block.start, words.start) {
			return
		}
		_, faults := transform(string(f.code[block.start:words.start])+"\x01"+string(f.code[words.end:block.end]), nil)
		if !slices.ContainsFunc(faults, func(t fault) bool { return t.offset == m[0] }) {
			continue
		}
		if f.layout != nil {
			f.fail(words.start, "the document has a second default export", "The default export is its layout: keep one.")
		}
		f.layout = &words
	}
}

var (
	// componentTag matches the variable in <Card> and in <ui.card>, and more.
	componentTag = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`<\s*(?:([\p{Lu}_$][\pL\p{Nd}_$]*)|(\pL[\pL\p{Nd}_$]*)\.)`)
	})
	freeTag = regexp.MustCompile(`\$\$jsx\(\$\$free\.([\pL\p{Nd}_$]+)`)
)

// check parses the whole module, and returns the components that it uses and
// does not declare. esbuild's define replaces exactly the names that are free.
func (f *file) check(m *Module) (missing []string, err error) {
	define := map[string]string{}
	for _, c := range m.Map {
		for _, tag := range componentTag().FindAllStringSubmatch(m.Source[c.Module:][:c.Length], -1) {
			if name := cmp.Or(tag[1], tag[2]); name != "this" && name != "import" {
				define[name] = "$$free." + name
			}
		}
	}
	out, faults := transform(m.Source, define)
	var errs []error
	for _, t := range faults {
		hint := `Tags and braces are JSX here. To show < or {, write \< or \{, or put the text in backticks.`
		switch {
		case strings.Contains(t.message, `"frontmatter"`):
			hint = "frontmatter holds the document's front matter: choose another name."
		case strings.Contains(t.message, `"default"`):
			hint = "To give the document a layout, import it and write `export default Layout`."
		case strings.Contains(t.message, "already been declared"), strings.Contains(t.message, "Multiple exports"):
			hint = "All the imports and exports of a document are one module: rename one of the two."
		}
		errs = append(errs, diag.Errorf(diag.At(f.doc.File, f.doc.Text, m.Offset(t.offset)), "%s", t.message).WithHint("%s", hint))
	}
	for _, tag := range freeTag.FindAllStringSubmatch(out, -1) {
		missing = append(missing, tag[1])
	}
	return sorted(missing), errors.Join(errs...)
}
