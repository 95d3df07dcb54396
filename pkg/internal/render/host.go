package render

import (
	"encoding/hex"
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strconv"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/client"
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

type object = map[string]any

// answer answers a question of the runtime's, in JSON.
func (t *task) answer(args []any) (any, error) {
	question, _ := args[0].(string)
	text, _ := args[1].(string)
	float, _ := args[1].(float64)
	number := int(float)
	var answer any
	var err error
	switch question {
	case "module":
		answer, err = t.definition(t.Graph.Modules[number])
	case "journaled":
		err = t.load(modulePrefix+strconv.Itoa(number)+journaledSuffix, t.Graph.Modules[number].Code.Journaled)
	case "packages":
		err = t.load(packageScript, func() string { return t.Graph.PackageScript })
	case "browserBuilds":
		err = t.loadBrowserBuilds()
	case "summary":
		answer, err = t.summary(text)
	case "browserModule":
		answer = t.Graph.Browser.ID
	case "browserGlobal":
		answer = compile.IsBrowserGlobal(text)
	case "tags":
		answer = modules.Tags()
	case "env":
		answer = object{"values": t.Env, "private": slices.DeleteFunc(slices.Collect(maps.Keys(t.Env)), isHarmless)}
	case "isPublic":
		answer = site.IsPublic(text)
	case "sheet":
		answer = object{"file": t.Graph.Sheets[number].File, "keys": t.Graph.Sheets[number].Keys(), "composed": t.Graph.Composed(number)}
	case "transform":
		answer = t.exchange.next(text)
	case "htmlToAst", "astToHtml", "select":
		answer = answerOnHTML(question, text)
	case "hash":
		sum := cache.KeyOf(text)
		answer = hex.EncodeToString(sum[:8])
	case "sheetAt":
		answer = slices.IndexFunc(t.Graph.Sheets, func(s *graph.Sheet) bool { return s.Site == number })
	case "nearestNames":
		var name string
		err = json.Unmarshal([]byte(text), &[]any{&number, &name})
		answer = client.NearestNames(name, slices.Collect(maps.Keys(t.Graph.Sheets[number].Keys())))
	default:
		if handle := t.Handlers[question]; handle != nil {
			answer, err = handle(t.call(), text)
		} else {
			answer, err = t.answerOnContent(question, text, number)
		}
	}
	if err != nil {
		t.refusal = err
		return nil, err
	}
	encoded, err := json.Marshal(answer)
	return string(encoded), err
}

// isHarmless reports whether a variable's value may turn up in a script. Libraries
// read NODE_ENV all the time, and "production" is no secret.
func isHarmless(name string) bool { return site.IsPublic(name) || name == "NODE_ENV" }

// Scripts are named so that a stack frame leads back to its module.
const (
	modulePrefix    = "module:"
	journaledSuffix = "j"
	packageScript   = "packages"
)

func (t *task) load(name string, source func() string) error {
	script, ok := t.scripts.Load(name)
	if !ok {
		script, _ = t.scripts.LoadOrStore(name, engine.NewScript(name, source()))
	}
	return t.vm.Load(script.(*engine.Script))
}

// loadBrowserBuilds loads a second script under the packages' name, by which the runtime knows their code.
func (t *task) loadBrowserBuilds() error {
	source, err := t.Graph.BrowserBuilds()
	if err != nil {
		return err
	}
	script, _ := t.scripts.LoadOrStore("browser builds", engine.NewScript(packageScript, source))
	return t.vm.Load(script.(*engine.Script))
}

// definition loads a module's script, if it has one, and describes the module.
func (t *task) definition(m *graph.Module) (object, error) {
	switch m.Kind {
	case graph.Code:
		imports, dynamic, bare := make([]int, len(m.Imports)), make([]bool, len(m.Imports)), make([]bool, len(m.Imports))
		for i, imported := range m.Imports {
			bare[i] = m.Code.Imports[i].IsBare()
			imports[i], dynamic[i] = -1, m.Code.Imports[i].Dynamic
			if imported != nil {
				imports[i] = imported.ID
			}
		}
		address := url.URL{Scheme: "file", Path: engine.VirtualRoot + "/" + m.File}
		definition := object{"kind": m.Kind, "id": m.ID, "base": m.Base, "url": address.String(), "imports": imports, "dynamic": dynamic, "bare": bare}
		return definition, t.load(modulePrefix+strconv.Itoa(m.ID), func() string { return m.Code.Render })
	case graph.Package:
		return object{"kind": m.Kind, "info": t.Graph.Packages[m.Index].Traits}, nil
	case graph.Style:
		imports := make([]int, len(m.Imports))
		for i, imported := range m.Imports {
			imports[i] = imported.ID
		}
		return object{"kind": m.Kind, "index": m.Index, "imports": imports, "named": style.IsModule(m.File)}, nil
	case graph.Script:
		return object{"kind": graph.Text, "text": scriptMark + strconv.Itoa(m.ID) + "-->"}, nil
	case graph.Native:
		return t.native(m.File)
	}
	return object{"kind": m.Kind, "text": m.Text, "index": m.Index}, nil
}

// native loads a native module's script, if the runtime lacks it.
func (t *task) native(name string) (object, error) {
	script, err := t.runtime.extension(name)
	if script == nil {
		return object{"kind": graph.Native, "text": name}, err
	}
	return object{"kind": "extension", "text": name}, t.vm.Load(script)
}
