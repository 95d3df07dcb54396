package site

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Transform describes an item of `transforms`. Its function stays in the config.
type Transform struct {
	Index    int
	Selector string // "" for every node
	Function Function
}

// Function is what the runtime's readExport leaves of a function.
type Function struct {
	Name string
	Site int // in the config's graph, or -1 for a package's
}

func readFunction(raw json.RawMessage) (f Function, ok bool) {
	var marked map[string]Function
	if json.Unmarshal(raw, &marked) == nil {
		f, ok = marked["\x00function"]
	}
	return f, ok
}

const transformExample = `[(node) => { … }, { selector: "a[href]", transform: (node) => { … } }]`

func setTransforms(c *Config, items []json.RawMessage) *diag.Diagnostic {
	for i, raw := range items {
		if text := string(raw); text == "null" || text == "false" {
			continue // so that a condition can leave one out
		}
		t, err := readTransform(raw)
		if err != nil {
			return Invalid("has a wrong item, transforms[%d]: %s", i, err)
		}
		t.Index = i
		c.Transforms = append(c.Transforms, t)
	}
	return nil
}

func readTransform(raw json.RawMessage) (t Transform, err error) {
	var ok bool
	if t.Function, ok = readFunction(raw); ok {
		return t, nil
	}
	var fields map[string]json.RawMessage
	if json.Unmarshal(raw, &fields) != nil || !slices.Equal(slices.Sorted(maps.Keys(fields)), []string{"selector", "transform"}) {
		return t, errors.New("it must be a function, or an object with just `selector` and `transform`")
	}
	if json.Unmarshal(fields["selector"], &t.Selector) != nil || strings.TrimSpace(t.Selector) == "" {
		return t, errors.New("its `selector` must be a string that is not empty")
	}
	if t.Function, ok = readFunction(fields["transform"]); !ok {
		return t, errors.New("its `transform` must be a function")
	}
	return t, nil
}
