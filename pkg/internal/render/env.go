package render

import (
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// variables is import.meta.env. The runtime keeps it, and notes each name that a page reads.
type variables struct {
	Values  map[string]any `json:"values" ts:"nonnull"`
	Private []string       `json:"private" ts:"nonnull"`
}

func (t *Task) environment(bridge.None) (variables, error) {
	private := []string{}
	for name := range t.Env {
		// Libraries read NODE_ENV all the time, and "production" is no secret.
		if !site.IsPublic(name) && name != "NODE_ENV" {
			private = append(private, name)
		}
	}
	return variables{Values: t.Env, Private: private}, nil
}
