package share

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// A chunk exports its variables, then a function for each run, and then one that takes its inputs.
func (c *chunk) runExport(run int) int { return len(c.exports) + run }
func (c *chunk) linkExport() int       { return len(c.exports) + len(c.runs) }

// write makes a chunk's file. Hoisted pieces stand at its top level. The others are cut into
// runs, which follow each other without a gap in every user, and each run is a function.
// A variable that the chunk does not declare is an input: a property of an object that the
// script hands over.
func (c *chunk) write() {
	c.passed = map[*variable]bool{}
	inputs := map[string]int{}
	var top, declared strings.Builder
	var runs [][]string
	var last row
	for _, r := range c.rows {
		p, names := r[0], make([]string, len(r[0].slots))
		for slot := range names {
			b := r.binding(slot)
			if b.isIn(c) {
				names[slot] = b[0].name()
				continue
			}
			if _, ok := inputs[b.key()]; !ok {
				inputs[b.key()], c.inputs = len(c.inputs), append(c.inputs, b)
			}
			names[slot] = "$$$inputs." + shortName(inputs[b.key()])
			for _, v := range b {
				c.passed[v] = true
			}
		}
		code := p.shape.Value().Fill(func(slot int, isCallee bool) string {
			if isCallee && strings.Contains(names[slot], ".") {
				return "(0," + names[slot] + ")" // no `this`
			}
			return names[slot]
		})
		if p.hoisted {
			top.WriteString(p.statement(code))
			continue
		}
		if !r.follows(last) {
			c.runs, runs = append(c.runs, r), append(runs, nil)
		}
		last = r
		if p.kind == js.Declarator {
			code = "(" + code + ")"
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], code)
		for slot, s := range p.slots {
			if s.Declares {
				declared.WriteString("var " + names[slot] + ";")
			}
		}
	}
	exports := c.findExports()
	for run, statements := range runs {
		fmt.Fprintf(&top, "var $$$run%d=()=>{%s};", run, strings.Join(statements, ";"))
		exports = append(exports, fmt.Sprintf("$$$run%d as %s", run, shortName(c.runExport(run))))
	}
	if len(c.inputs) > 0 {
		top.WriteString("var $$$inputs,$$$link=inputs=>$$$inputs=inputs;")
		exports = append(exports, "$$$link as "+shortName(c.linkExport()))
	}
	c.Data = minify(declared.String() + top.String() + "export{" + strings.Join(exports, ",") + "}")
	c.Path = asset.Name("shared.js", c.Data)
}

// follows reports whether a row comes right after another in every user.
func (r row) follows(before row) bool {
	return slices.EqualFunc(r, before, func(p, q *piece) bool { return p.rank == q.rank+1 })
}

func (c *chunk) isUsedOutside(v *variable) bool {
	return c.passed[v] || slices.ContainsFunc(v.users, func(p *piece) bool { return p.chunk != c })
}

// findExports lists the chunk's variables that some script uses, or passes back as an input.
func (c *chunk) findExports() (clause []string) {
	for _, r := range c.rows {
		for slot, s := range r[0].slots {
			if b := r.binding(slot); s.Declares && slices.ContainsFunc(b, c.isUsedOutside) {
				clause, c.exports = append(clause, b[0].name()+" as "+shortName(len(c.exports))), append(c.exports, b)
			}
		}
	}
	return clause
}

// write returns a script without what its chunks have.
func (s *script) write() []byte {
	var imports, top, rest, licences strings.Builder
	calls := map[*piece]string{}
	for i, c := range s.chunks {
		user := slices.Index(c.users, s)
		var clause []string
		function := func(export int) string {
			name := fmt.Sprintf("$$$chunk%d_%d", i, export)
			clause = append(clause, shortName(export)+" as "+name)
			return name
		}
		for export, b := range c.exports {
			if c.isUsedOutside(b[user]) {
				clause = append(clause, shortName(export)+" as "+b[user].name())
			}
		}
		for run, first := range c.runs {
			calls[first[user]] = function(c.runExport(run)) + "();"
		}
		if len(c.inputs) > 0 {
			top.WriteString(function(c.linkExport()) + "(" + c.accessors(user) + ");")
		}
		fmt.Fprintf(&imports, "import{%s}from%q;", strings.Join(clause, ","), "./"+path.Base(c.Path))
	}
	for _, p := range s.pieces {
		if slices.Contains(s.chunks, p.chunk) {
			rest.WriteString(calls[p])
			continue
		}
		switch code := p.shape.Value().Fill(func(slot int, _ bool) string { return p.variables[slot].name() }); {
		case p.kind == js.Licence:
			licences.WriteString("\n" + code)
		case p.hoisted:
			top.WriteString(p.statement(code))
		default:
			rest.WriteString(p.statement(code))
		}
	}
	if code := minify(imports.String() + top.String() + rest.String()); code != nil {
		return append(code, licences.String()...)
	}
	return nil
}

// accessors returns the object through which a chunk reads and assigns a user's variables.
func (c *chunk) accessors(user int) string {
	var members []string
	for i, b := range c.inputs {
		v := b[user]
		members = append(members, fmt.Sprintf("get %s(){return %s}", shortName(i), v.name()))
		if slices.ContainsFunc(v.users, func(p *piece) bool { return p.chunk == c && p.assigns(v) }) && (v.declaration == nil || v.declaration.chunk != c) {
			members = append(members, fmt.Sprintf("set %s(value){%s=value}", shortName(i), v.name()))
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}

func (v *variable) name() string { return "$$$" + strconv.Itoa(v.id) }

func (p *piece) statement(code string) string {
	if p.kind == js.Declarator {
		code = "var" + code
	}
	return code + ";"
}

// shortName returns a name for an export or a property.
func shortName(n int) string {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if n < len(letters) {
		return letters[n : n+1]
	}
	return letters[n%len(letters):][:1] + strconv.Itoa(n/len(letters))
}

// minify returns nil for code that esbuild refuses. The scripts then do without it.
func minify(code string) []byte {
	result := api.Transform(code, api.TransformOptions{
		Format: api.FormatESModule, Target: api.ES2022, Charset: api.CharsetUTF8,
		MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true,
	})
	if len(result.Errors) > 0 {
		return nil
	}
	return bytes.TrimSuffix(bytes.TrimSpace(result.Code), []byte(";"))
}
