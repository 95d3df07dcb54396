// Package card lets a site's code make pictures while it builds, such as social cards. It has the
// module kastro/card, and stands in for the npm packages sharp and @resvg/resvg-js, which are native
// addons. Their calls are answered by asset/image and asset/resvg.
package card

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/resvg"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

//go:embed runtime
var files embed.FS

// recipeVersion changes when the same request would get another answer.
const recipeVersion = "card 1 resvg 2.6.2"

// Extension returns the modules and their calls. They share one compiled copy of resvg.
func Extension() project.Extension {
	renderer, reads := new(resvg.Renderer), bridge.Noted(render.File, fontFolder)
	return project.Extension{
		Modules: modules.Set{Files: files, Modules: map[string]modules.Entry{
			"kastro/card":     {File: "runtime/card.ts"},
			"sharp":           {File: "runtime/sharp.ts"},
			"@resvg/resvg-js": {File: "runtime/resvg.ts"},
		}},
		Calls: []render.Call{
			bridge.Register("card.draw", answer(renderer, (*call).draw), reads),
			bridge.Register("card.edit", answer(renderer, (*call).edit), reads),
			bridge.Register("card.font", answer(renderer, (*call).font), bridge.On(render.File)),
		},
	}
}

// A call is one request from a site's code.
type call struct {
	*render.Task
	ctx      context.Context
	renderer *resvg.Renderer
	warnings []error
}

// answer has what is wrong with a request reported at the line that made it.
func answer[In, Out any](renderer *resvg.Renderer, run func(*call, In) (Out, error)) func(*render.Task, In) (render.Reported[Out], error) {
	return render.WithContent(render.Reporting(func(t *render.Task, in In) (Out, error) {
		c := &call{Task: t, ctx: t.Context(), renderer: renderer}
		out, err := run(c, in)
		return out, errors.Join(append(c.warnings, err)...)
	}))
}

func (c *call) warn(hint, format string, args ...any) {
	c.warnings = append(c.warnings, diag.Warningf(diag.Position{}, format, args...).WithHint("%s", hint))
}

// remember does some work once, in this build or an earlier one. The request must have all that bears on it.
func remember[Out any](c *call, request any, work func() (Out, error)) (out Out, err error) {
	sum := sha256.New()
	if err := json.NewEncoder(sum).Encode(request); err != nil {
		return out, err
	}
	data, err := c.Media.Remember(c.ctx, fmt.Sprintf("%s %T %x", recipeVersion, out, sum.Sum(nil)), func() ([]byte, error) {
		made, err := work()
		if err != nil {
			return nil, err
		}
		return json.Marshal(made)
	})
	if err == nil {
		err = json.Unmarshal(data, &out)
	}
	return out, err
}
