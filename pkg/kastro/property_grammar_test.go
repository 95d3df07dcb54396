package kastro_test

import (
	"cmp"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"
)

//go:embed testdata/property/grammar.txt
var grammarText string

//go:embed testdata/property/log.js
var logModule []byte

//go:embed testdata/property/packages.txt
var packageFiles []byte

// commonFiles returns what every site of the differential tests has.
func commonFiles() []txtar.File {
	return append(txtar.Parse(packageFiles).Files, txtar.File{Name: "src/log.js", Data: logModule})
}

var placeholder = regexp.MustCompile(`«([@+:=]?)([A-Za-z]+)(\d|\*| [^»]+)?»`)

const defaultDepth = 12

// generator writes programs by the rules of grammar.txt, which explains them.
type generator struct {
	*rand.Rand
	rules   map[string][]string
	readers map[string][]string // by the kind of variable
	depths  map[string]int
	scope   []variable
	serial  int
}

type variable struct{ kind, name string }

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), rules: map[string][]string{}, readers: map[string][]string{}, depths: map[string]int{}}
	// Each site does without some of the lines. With all of them, one or another would
	// let nearly every object escape, and the compiler would have little to optimise.
	var rule string
	dropped := g.Float64() * 0.7
	for line := range strings.Lines(grammarText) {
		switch text := strings.TrimSpace(line); {
		case text == "" || line[0] == '#':
		case line[0] == ' ' && rule == "everything":
			kind, reader, _ := strings.Cut(text, " ")
			g.readers[kind] = append(g.readers[kind], reader)
		case line[0] == ' ':
			if len(g.rules[rule]) == 0 || g.Float64() > dropped {
				g.rules[rule] = append(g.rules[rule], text)
			}
		default:
			var depth string
			rule, depth, _ = strings.Cut(text, " ")
			g.depths[rule], _ = strconv.Atoi(depth)
		}
	}
	return g
}

func (g *generator) variables(kind string) []variable {
	return slices.DeleteFunc(slices.Clone(g.scope), func(v variable) bool { return v.kind != kind })
}

func (g *generator) lacksVariable(line string) bool {
	return slices.ContainsFunc(placeholder.FindAllStringSubmatch(line, -1), func(m []string) bool {
		return m[1] == "@" && len(g.variables(m[2])) == 0
	})
}

func (g *generator) expand(rule string, depth int) string {
	lines := slices.DeleteFunc(slices.Clone(g.rules[rule]), g.lacksVariable)
	line := lines[0]
	if depth < cmp.Or(g.depths[rule], defaultDepth) {
		line = lines[g.IntN(len(lines))]
	}
	outer, names := len(g.scope), map[string]string{}
	var declared []variable
	text := placeholder.ReplaceAllStringFunc(line, func(mark string) string {
		m := placeholder.FindStringSubmatch(mark)
		sigil, kind, suffix := m[1], m[2], m[3]
		switch {
		case sigil == "":
			text := g.repeat(kind, suffix == "*", depth+1)
			if mark == line {
				declared = slices.Clone(g.scope[outer:])
			}
			return text
		case sigil == "=" && suffix == "":
			g.scope = append(g.scope, variable{kind, names["«+"+kind+"»"]})
		case sigil == "=":
			g.scope = append(g.scope, variable{kind, suffix[1:]})
		case sigil == "@" && (suffix == "" || names[mark] == ""):
			// The innermost variables are the likeliest.
			all := g.variables(kind)
			names[mark] = all[max(g.IntN(len(all)), g.IntN(len(all)))].name
		case names[mark] == "":
			g.serial++
			names[mark] = kind + strconv.Itoa(g.serial)
			if v := (variable{kind, names[mark]}); sigil == "+" {
				declared = append(declared, v)
			} else {
				g.scope = append(g.scope, v)
			}
		}
		return names[mark]
	})
	if g.scope = g.scope[:outer]; strings.HasSuffix(rule, "decl") {
		g.scope = append(g.scope, declared...)
		text += "\n"
	}
	return text
}

func (g *generator) repeat(rule string, optional bool, depth int) (text string) {
	if rule == "n" {
		g.serial++
		return strconv.Itoa(g.serial)
	}
	if rule == "everything" {
		for _, v := range g.scope {
			for _, line := range g.readers[v.kind] {
				text += ", " + strings.ReplaceAll(line, "«it»", v.name)
			}
		}
		return text
	}
	count := 1
	if optional {
		count = g.IntN(3)
	}
	for range count {
		text += g.expand(rule, depth)
	}
	return text
}

// randomSite returns a store, components that use it, and pages that share a few
// layouts and differ in their data.
func randomSite(seed uint64) []txtar.File {
	const layouts, pagesEach = 6, 2
	g := newGenerator(seed)
	files := commonFiles()
	add := func(name, text string) { files = append(files, txtar.File{Name: name, Data: []byte(text)}) }
	imports := "import dom from \"kastro/dom\";\nimport { log, uid } from \"./log.js\";\n" + g.expand("imports", 0) + "\n"

	store := g.expand("basedecl", 0)
	for range g.IntN(8) {
		store += g.expand("storedecl", 2)
	}
	var names []string
	for i, v := range g.scope {
		if names = append(names, v.name); v.kind == "var" {
			g.scope[i].kind = "live" // other modules can only read it
		} else if v.kind == "patch" || v.kind == "method" || v.kind == "global" {
			names = names[:len(names)-1] // the name of a property
		}
	}
	list := "{ " + strings.Join(names, ", ") + " }"
	add("src/store.js", imports+store+"export "+list+";\n")
	imports += "import " + list + " from \"./store.js\";\n"
	add("src/lazy.js", imports+g.expand("lazy", 2)+"\n")

	g.scope = append(g.scope, variable{"lazy", `"./lazy.js"`})
	parts := imports
	for range 1 + g.IntN(4) {
		parts += g.expand("componentdecl", 0)
	}
	for layout := range layouts {
		parts += fmt.Sprintf("export const Layout%d = %s;\n", layout, g.expand("layout", 0))
		for page := range pagesEach {
			add(fmt.Sprintf("src/pages/p%d%d.jsx", layout, page), fmt.Sprintf(
				"import { Layout%d as Layout } from \"../parts.jsx\";\nexport default () => <Layout item={%s} items={%s} />;\n",
				layout, g.expand("branch", 0), g.expand("data", 0)))
		}
	}
	add("src/parts.jsx", parts)
	return files
}
