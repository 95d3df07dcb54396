package style

import (
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
)

// IsModule reports whether a file is a CSS module, which is scoped however it is imported.
func IsModule(file string) bool {
	_, isSheet := LangOf(file)
	return isSheet && strings.HasSuffix(strings.ToLower(strings.TrimSuffix(file, path.Ext(file))), ".module")
}

// composition is one class in a composes declaration.
type composition struct {
	owners []string // the classes of the rule
	name   string
	start  int
	global bool
	from   string // the path as written, if any
	file   string // what that leads to
}

// soleClasses returns the classes of a selector list that has nothing else: ".a, :local(.b)".
func soleClasses(head []css.Token, list []selector) (classes []string) {
	for i, s := range list {
		tokens := head[min(3*i, len(head)):min(3*i+2, len(head))] // each has two, and then a comma
		if len(tokens) == 2 && len(s.choices) == 1 && len(s.choices[0]) == 1 {
			s, tokens = s.choices[0][0], tokens[1].Inner
		}
		if len(s.names) != 1 || len(tokens) != 2 || !tokens[0].IsDelim(".") {
			return nil
		}
		classes = append(classes, s.names[0])
	}
	if len(head) != 3*len(list)-1 {
		return nil
	}
	return classes
}

// composes reads "composes: a b", which may end in `from "path"` or `from global`.
func (p *parser) composes(tokens []css.Token, in place) {
	const example = `Write composes: a b; or composes: a from "./other.module.css";`
	switch {
	case !p.module:
		p.invalid(tokens[0], "Rename the file to end in .module.css, or give the element both classes.", "composes works in CSS modules only")
		return
	case in.classes == nil:
		p.fail(tokens[0], "Move it to a rule such as .name { … }.", "composes needs a rule whose selector is one scoped class, and that is not nested")
		return
	}
	for value := tokens[2:]; ; {
		end := css.Index(value, css.Comma)
		if end < 0 {
			end = len(value)
		}
		words, c := value[:end], composition{owners: in.classes}
		if n := len(words); n > 2 && words[n-2].Raw == "from" {
			c.global = words[n-1].Raw == "global"
			if words[n-1].Kind == css.String {
				c.from = words[n-1].Value()
			}
			words = words[:n-2]
			if !c.global && c.from == "" {
				words = nil
			}
		}
		if len(words) == 0 || slices.ContainsFunc(words, func(t css.Token) bool { return t.Kind != css.Ident }) {
			p.fail(tokens[0], example, "composes takes the names of classes, without dots")
			return
		}
		for _, t := range words {
			c.name, c.start = t.Value(), t.Start
			p.compositions = append(p.compositions, c)
		}
		if end == len(value) {
			return
		}
		value = value[end+1:]
	}
}

// locateComposed works out which file a composition is from.
func (im *importer) locateComposed(u *unit, c *composition) {
	if c.from == "" {
		return
	}
	at := &edit{start: c.start, text: c.from}
	src, ok := im.find(u, at, parseReference(c.from))
	if _, isSheet := LangOf(src.File); ok && !isSheet {
		im.fail(u, at, "Name a .css file.", "%s is not a stylesheet", src.File)
	} else if ok {
		c.file = src.File
	}
}

// Composed returns the files that the sheet composes classes from. Each must be
// parsed as a scoped sheet, named with this one, and bundled before it.
func (s *Sheet) Composed() (files []string) {
	for _, u := range s.units {
		for _, c := range u.compositions {
			if c.file != "" && !slices.Contains(files, c.file) {
				files = append(files, c.file)
			}
		}
	}
	return files
}

// class is a name in a scope, or a global one if there is none.
type class struct {
	scope *scope
	name  string
}

// link notes what the sheet's classes compose. byFile has the scope of each file.
func (s *Sheet) link(byFile map[string]*scope, t *names.Table) (errs []error) {
	for _, u := range s.units {
		for _, c := range u.compositions {
			target, file := class{s.scope, c.name}, u.File
			if c.global {
				target.scope = nil
				t.Reserve(c.name)
			} else if c.file != "" {
				target.scope, file = byFile[c.file], c.file
			}
			if !c.global && !target.scope.has(c.name) {
				d := diag.Errorf(u.at(c.start), "%s has no class named %s", file, c.name).WithHint("For a class of a global sheet, add `from global`.")
				if nearest, ok := diag.Suggest(c.name, target.scope.names()); ok {
					d = d.WithHint("Did you mean %s?", nearest)
				}
				errs = append(errs, d)
				continue
			}
			for _, owner := range c.owners {
				s.scope.composes[owner] = append(s.scope.composes[owner], target)
			}
		}
	}
	return errs
}

// expand appends a class and all that it composes to a list, each once.
func (c class) expand(list []class) []class {
	if slices.Contains(list, c) {
		return list
	}
	list = append(list, c)
	if c.scope != nil {
		for _, composed := range c.scope.composes[c.name] {
			list = composed.expand(list)
		}
	}
	return list
}

// attribute returns what code gets for a class.
func (c class) attribute() string {
	var words []string
	for _, c := range c.expand(nil) {
		if c.scope != nil {
			c.name = c.scope.short[c.name]
		}
		words = append(words, c.name)
	}
	return strings.Join(words, " ")
}
