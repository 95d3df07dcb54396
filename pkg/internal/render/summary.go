package render

import (
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/client"
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
)

// summary is the runtime's Summary.
type summary struct {
	Uses     []summaryUse `json:"uses"`
	Arrow    bool         `json:"arrow"`
	Browser  bool         `json:"browser"`
	Ships    bool         `json:"ships"`
	Tidy     bool         `json:"tidy"`
	Declares bool         `json:"declares"`
	Markup   bool         `json:"markup"`
	Branches bool         `json:"branches"`
	Calls    []string     `json:"calls"`
	Changes  struct {
		Keys  []string `json:"keys"`
		Lists bool     `json:"lists"`
		Any   bool     `json:"any"`
	} `json:"changes"`
}

type summaryUse struct {
	Root  int      `json:"root"`
	Path  []string `json:"path"`
	Mode  string   `json:"mode"`
	Eager bool     `json:"eager"`
}

var modeNames = map[compile.Mode]string{compile.Read: "read", compile.Write: "write", compile.Call: "call"}

// summary describes the code at a site, or a member of the class there. A class itself
// stands for what makes an instance: its constructor and its fields.
func (t *task) summary(request string) (*summary, error) {
	var at int
	var key, half string
	var static bool
	if err := json.Unmarshal([]byte(request), &[]any{&at, &key, &static, &half}); err != nil {
		return nil, err
	}
	module, index := t.Graph.Site(at)
	code := module.Code(index)
	s := &summary{Uses: []summaryUse{}, Calls: []string{}, Ships: true, Arrow: code.Arrow, Tidy: code.Tidy, Declares: code.Declares}
	s.Changes.Keys = []string{}
	if code.Kind != compile.Class {
		s.add(code)
	}
	for _, m := range code.Members {
		if m.Code != nil && client.Half(m) == half && (half == "" || m.Key == key && m.Static == static) {
			s.add(m.Code)
		}
	}
	return s, nil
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
