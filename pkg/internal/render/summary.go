package render

import (
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/jsx"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

// summary is what the runtime needs to know of a compile.Code.
type summary struct {
	Uses     []summaryUse `json:"uses" ts:"nonnull"`
	Arrow    bool         `json:"arrow"`
	Browser  bool         `json:"browser"`
	Ships    bool         `json:"ships"` // it could run in a browser, so its uses are known
	Tidy     bool         `json:"tidy"`
	Declares bool         `json:"declares"`
	Markup   bool         `json:"markup"`
	// GivesPrimitive says that a function is sure to return no object.
	GivesPrimitive bool     `json:"givesPrimitive"`
	Branches       bool     `json:"branches"`
	Calls          []string `json:"calls" ts:"nonnull"`
	Changes        struct {
		Keys  []string `json:"keys" ts:"nonnull"`
		Lists bool     `json:"lists"`
		Any   bool     `json:"any"`
	} `json:"changes"`
}

// summaryUse is where a piece of code reaches outside itself; see compile.Use.
type summaryUse struct {
	Root  int      `json:"root"`
	Path  []string `json:"path" ts:"nonnull"`
	Mode  string   `json:"mode" ts:"'read' | 'write' | 'call'"`
	Eager bool     `json:"eager"`
}

var modeNames = map[compile.Mode]string{compile.Read: "read", compile.Write: "write", compile.Call: "call"}

// codeAt names the code at a site, or with a Half a member of the class there.
type codeAt struct {
	Site      int
	Key, Half string
	IsStatic  bool
	// MarkupShips says that functions with JSX have readers in this pass.
	MarkupShips bool
}

// summary describes the code at a site, or a member of the class there. A class itself
// stands for what makes an instance: its constructor and its fields.
func (t *Task) summary(at codeAt) (summary, error) {
	module, index := t.Graph.Site(at.Site)
	code := at.visible(module.Code(index))
	s := &summary{Uses: []summaryUse{}, Calls: []string{}, Ships: true, Arrow: code.Arrow, Tidy: code.Tidy, Declares: code.Declares, GivesPrimitive: code.GivesPrimitive}
	s.Changes.Keys = []string{}
	if code.Kind != compile.Class {
		s.add(code)
	}
	for _, m := range code.Members {
		if m.Code != nil && link.Half(m) == at.Half && (at.Half == "" || m.Key == at.Key && m.Static == at.IsStatic) {
			s.add(at.visible(m.Code))
		}
	}
	return *s, nil
}

func (t *Task) search(site int) (*compile.Search, error) {
	module, index := t.Graph.Site(site)
	return module.Search(index), nil
}

// visible returns some code, or if the runtime cannot look into that, a stand-in that cannot ship.
func (at codeAt) visible(code *compile.Code) *compile.Code {
	if !code.Markup || at.MarkupShips || code.Kind == compile.Class {
		return code
	}
	return &compile.Code{Kind: code.Kind, Arrow: code.Arrow, Markup: true, Fault: &diag.Diagnostic{}}
}

// setterQuestion is a bound attribute.
type setterQuestion struct {
	Tag, Prop string
	IsText    bool
}

// setterAnswer is what jsx.Setter returns.
type setterAnswer struct {
	Helper string `json:"helper"`
	Name   string `json:"name"`
}

func setter(q setterQuestion) (a setterAnswer) {
	a.Helper, a.Name = jsx.Setter(q.Tag, q.Prop, q.IsText)
	return a
}

func (s *summary) add(code *compile.Code) {
	for _, use := range code.Uses {
		s.Uses = append(s.Uses, summaryUse{use.Root, append([]string{}, use.Path...), modeNames[use.Mode], use.Eager})
	}
	s.Browser, s.Ships = s.Browser || code.Browser, s.Ships && code.Fault == nil
	s.Markup, s.Branches = s.Markup || code.Markup, s.Branches || code.Branches
	s.Calls = append(s.Calls, code.Calls...)
	changes := code.Changes()
	s.Changes.Keys = append(s.Changes.Keys, changes.Keys...)
	s.Changes.Lists, s.Changes.Any = s.Changes.Lists || changes.Lists, s.Changes.Any || changes.Any
}
