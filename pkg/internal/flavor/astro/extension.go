package astro

import (
	"encoding/json"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/feed"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/assets"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// Extension answers the questions of Astro's modules, and finishes the pages that use them.
var Extension = project.Extension{
	Handlers: map[string]render.Handler{
		"astroSettings": func(c render.Call, _ string) (any, error) { return config.Of(&c.Config).Exposed(), nil },
		"astroAnswer":   func(c render.Call, text string) (any, error) { return nil, json.Unmarshal([]byte(text), &c.Answer) },
		"astroPage":     describePage,
		"astroAssets":   answerOnAssets,
		"document":      describeDocument,
		"xmlElements":   parseElements,
	},
	Lookups: map[byte]func(*render.Inputs, string) (any, error){
		graph.Glob: func(in *render.Inputs, options string) (any, error) { return glob(in.Library, options) },
		graph.Picture: func(in *render.Inputs, subject string) (any, error) {
			from, name, _ := strings.Cut(subject, "\x00")
			return findImage(in.Library, from, name)
		},
		graph.Family: func(in *render.Inputs, variable string) (any, error) {
			return assets.StageFamily(in.Media, config.Of(&in.Config).Project.Fonts, variable)
		},
	},
	Attach: attach,
}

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

type object = map[string]any

func describePage(call render.Call, _ string) (any, error) {
	c, request := config.Of(&call.Config), call.Request
	page := object{"routePattern": "/" + request.Pattern.String(), "originPathname": originPathname(c, request.Route, request.RoutePath)}
	if i18n := c.Project.I18n; i18n != nil {
		page["currentLocale"] = i18n.LocaleOf(request.RoutePath)
	} else if len(c.Languages) > 0 {
		page["currentLocale"] = request.Lang
	}
	return page, nil
}

// describeDocument returns the runtime's Document for a file, or nil if that has no body.
func describeDocument(c render.Call, file string) (any, error) {
	if c.Library == nil {
		return nil, render.ErrNoContent
	}
	e := c.Library.Find(file)
	if e == nil || e.Format == collection.Data {
		return nil, nil
	}
	return object{"index": e.Index, "body": c.BodyOf(e), "url": urlOf(c.Library, e)}, nil
}

func parseElements(_ render.Call, text string) (any, error) {
	elements, err := feed.Elements(text)
	if err != nil {
		return object{"fault": err.Error()}, nil //nolint:nilerr // the runtime throws it at the line of the call
	}
	return object{"elements": elements}, nil
}
