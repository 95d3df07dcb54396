package astro

import (
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// Extension is Astro's modules and their calls. It also finishes the pages that use them.
var Extension = project.Extension{Modules: runtimeModules, Calls: calls, Attach: attach}

// attach returns what makes a page of Astro.redirect's answer, and settles <ClientRouter />.
func attach(p *project.Project) (afterRender project.AfterRender, err error) {
	router := findRouter(p.Graph)
	if router != nil {
		err = checkRouter(p)
	}
	return func(path string, r *render.Result) {
		if r.Answer.Location != "" {
			r.Markup = redirectPage(config.Of(&p.Config), path, r.Answer.Location, r.Answer.Status)
			r.Sheets, r.Fonts, r.Program = nil, nil, nil
		} else if router != nil {
			router.settle(r)
		}
	}, err
}
