package render

import (
	"encoding/json"
	"net/url"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// Scripts are named so that a stack frame leads back to its module.
const (
	modulePrefix    = "module:"
	journaledSuffix = "j"
	packageScript   = engine.PackageScript
)

func (t *Task) load(name string, source func() string) error {
	script, ok := t.scripts.Load(name)
	if !ok {
		script, _ = t.scripts.LoadOrStore(name, engine.NewScript(name, source()))
	}
	return t.vm.Load(script.(*engine.Script))
}

func (t *Task) loadJournaled(id int) (bridge.None, error) {
	return bridge.None{}, t.load(modulePrefix+strconv.Itoa(id)+journaledSuffix, t.Graph.Modules[id].Code.Journaled)
}

func (t *Task) loadPackages(bridge.None) (bridge.None, error) {
	return bridge.None{}, t.load(packageScript, func() string { return t.Graph.PackageScript })
}

// loadBrowserBuilds loads a second script under the packages' name, by which the runtime knows their code.
func (t *Task) loadBrowserBuilds(bridge.None) (bridge.None, error) {
	source, err := t.Graph.BrowserBuilds()
	if err != nil {
		return bridge.None{}, err
	}
	script, _ := t.scripts.LoadOrStore("browser builds", engine.NewScript(packageScript, source))
	return bridge.None{}, t.vm.Load(script.(*engine.Script))
}

func (t *Task) browserModule(bridge.None) (int, error) { return t.Graph.Browser.ID, nil }

// definition describes a module to the runtime's loader. It holds one of the types below.
type definition struct{ value any }

func (d definition) MarshalJSON() ([]byte, error) { return json.Marshal(d.value) }

func (definition) TypeScript(of func(any) string) string {
	return strings.Join([]string{of(codeModule{}), of(packageModule{}), of(sheetModule{}), of(entryModule{}), of(textModule{})}, " | ")
}

type codeModule struct {
	Kind    format.Kind `json:"kind" ts:"'code'"`
	ID      int         `json:"id"`
	Base    int         `json:"base"`
	URL     string      `json:"url"`
	Imports []int       `json:"imports" ts:"nonnull"`
	Dynamic []bool      `json:"dynamic" ts:"nonnull"`
	Bare    []bool      `json:"bare" ts:"nonnull"`
}

type packageModule struct {
	Kind format.Kind   `json:"kind" ts:"'package'"`
	Info bundle.Traits `json:"info"`
}

type sheetModule struct {
	Kind    format.Kind `json:"kind" ts:"'sheet'"`
	Index   int         `json:"index"`
	Imports []int       `json:"imports" ts:"nonnull"`
	Named   bool        `json:"named"`
}

type entryModule struct {
	Kind  format.Kind `json:"kind" ts:"'markdown'"`
	Index int         `json:"index"`
}

type textModule struct {
	Kind format.Kind `json:"kind" ts:"'json' | 'data' | 'text' | 'native' | 'image' | 'font' | 'worker'"`
	Text string      `json:"text"`
}

// definition loads a module's script, if it has one, and describes the module.
func (t *Task) definition(id int) (definition, error) {
	m := t.Graph.Modules[id]
	switch m.Kind {
	case graph.Code:
		return definition{describeCode(m)}, t.load(modulePrefix+strconv.Itoa(m.ID), func() string { return m.Code.Render })
	case graph.Package:
		return definition{packageModule{m.Kind, t.Graph.Packages[m.Index].Traits}}, nil
	case graph.Style:
		return definition{sheetModule{m.Kind, m.Index, importsOf(m), style.IsModule(m.File)}}, nil
	case graph.Markdown:
		return definition{entryModule{m.Kind, m.Index}}, nil
	case graph.Script:
		return definition{textModule{graph.Text, scriptMark + strconv.Itoa(m.ID) + "-->"}}, nil
	case graph.Native:
		return definition{textModule{m.Kind, m.File}}, nil
	}
	return definition{textModule{m.Kind, m.Text}}, nil
}

func describeCode(m *graph.Module) codeModule {
	address := url.URL{Scheme: "file", Path: engine.VirtualRoot + "/" + m.File}
	code := codeModule{Kind: m.Kind, ID: m.ID, Base: m.Base, URL: address.String(), Imports: importsOf(m)}
	code.Dynamic, code.Bare = make([]bool, len(m.Imports)), make([]bool, len(m.Imports))
	for i := range m.Imports {
		code.Dynamic[i], code.Bare[i] = m.Code.Imports[i].Dynamic, m.Code.Imports[i].IsBare()
	}
	return code
}

// importsOf returns the ID of each of a module's imports, or -1 for one that is not loaded.
func importsOf(m *graph.Module) []int {
	ids := make([]int, len(m.Imports))
	for i, imported := range m.Imports {
		ids[i] = -1
		if imported != nil {
			ids[i] = imported.ID
		}
	}
	return ids
}

// loadNative loads a native module's script, and reports whether it has one.
func (t *Task) loadNative(name string) (bool, error) {
	script, err := t.runtime.native(t.Catalog, name)
	if script == nil {
		return false, err
	}
	return true, t.vm.Load(script)
}
