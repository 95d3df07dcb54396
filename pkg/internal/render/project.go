package render

import (
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/feed"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// Answer is what an .astro page, or an endpoint of an Astro project, gave in place of a document.
type Answer struct {
	Location string `json:"location,omitempty"` // of a redirect
	Status   int    `json:"status,omitempty"`
	Empty    bool   `json:"empty,omitempty"` // it makes no file
	Bare     bool   `json:"bare,omitempty"`  // its markup is the whole file
}

// answerOnProject answers the questions of Astro's modules. All that they learn follows
// from the config and the page's place.
func (t *task) answerOnProject(question, text string) (any, error) {
	switch question {
	case "astroSettings":
		return t.Config.Exposed(), nil
	case "astroPage":
		page := object{"routePattern": "/" + t.request.Pattern.String(), "originPathname": route.OriginPathname(t.Config, t.request.Route, t.request.RoutePath)}
		if i18n := t.Config.Project.I18n; i18n != nil {
			page["currentLocale"] = i18n.LocaleOf(t.request.RoutePath)
		} else if len(t.Config.Languages) > 0 {
			page["currentLocale"] = t.request.Lang
		}
		return page, nil
	case "astroAnswer":
		return nil, json.Unmarshal([]byte(text), &t.Answer)
	}
	elements, err := feed.Elements(text)
	if err != nil {
		return object{"fault": err.Error()}, nil //nolint:nilerr // the runtime throws it at the line of the call
	}
	return object{"elements": elements}, nil
}
