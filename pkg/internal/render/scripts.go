package render

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/graph"
)

// scriptMark starts the comment that stands for a component's script, wherever the
// component is used. Only the finished markup shows which use is the first.
const scriptMark = "<!--kastro:script:"

func (t *Task) placeScripts() {
	before, rest, found := strings.Cut(t.Markup, scriptMark)
	if !found {
		return
	}
	var out strings.Builder
	placed, templates := map[int]bool{}, 0
	for ; found; before, rest, found = strings.Cut(rest, scriptMark) {
		out.WriteString(before)
		number, after, _ := strings.Cut(rest, "-->")
		id, err := strconv.Atoi(number)
		if err != nil || id < 0 || id >= len(t.Graph.Modules) || t.Graph.Modules[id].Kind != graph.Script {
			out.WriteString(scriptMark) // raw HTML that merely looks like a mark
			continue
		}
		m := t.Graph.Modules[id]
		rest = after
		if attributes, ok := strings.CutPrefix(rest, "<script"); ok && m.Script.Tagged {
			rest = attributes
			out.WriteString(strings.TrimSuffix(m.Text, "></script>"))
		} else if !placed[id] {
			out.WriteString(m.Text)
		}
		// One in a <template> does not run, so the next use needs it again.
		templates += strings.Count(before, "<template") - strings.Count(before, "</template")
		placed[id] = placed[id] || templates <= 0
		if name := m.Script.Name; !slices.Contains(t.Inlines, name) {
			t.Inlines = append(t.Inlines, name)
		}
	}
	t.Markup = out.String() + before
}
