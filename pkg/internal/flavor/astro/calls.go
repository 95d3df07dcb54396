package astro

import (
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/feed"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/assets"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

var calls = []render.Call{
	bridge.Register("astro.settings", exposeSettings, render.InputsOnly),
	bridge.Register("astro.page", describePage, render.InputsOnly),
	bridge.Register("astro.answer", takeAnswer, render.InputsOnly),
	bridge.Register("astro.xmlElements", render.Reporting(parseElements), render.InputsOnly),
	// Its answer follows from the file's name. Using it makes a dependency on the entry.
	bridge.Register("astro.document", render.WithContent(describeDocument), render.InputsOnly),

	bridge.Register("astro.highlight", highlightBlock, render.InputsOnly),
	bridge.Register("astro.slug", slug, render.InputsOnly),

	bridge.Register("astro.glob", onContent(answerGlob), bridge.On(globbed)),
	bridge.Register("astro.data", onContent(answerData), bridge.Noted(render.File)),
	bridge.Register("astro.markdown", onContent(renderMarkdown), bridge.Noted(render.FileLink)),
	bridge.Register("astro.picture", onContent(answerPicture), bridge.On(picture)),

	bridge.Register("astro.assetSettings", render.WithContent(describeAssets), render.InputsOnly),
	bridge.Register("astro.svg", onContent(readSVG), bridge.On(render.File)),
	bridge.Register("astro.show", onContent(showImage), bridge.Noted(render.ImageURL)),
	bridge.Register("astro.font", onContent(answerFont), bridge.On(fontFamily)),
	bridge.Register("astro.code", onContent(highlightCode), render.InputsOnly),
}

func onContent[In, Out any](run func(*render.Task, In) (Out, error)) func(*render.Task, In) (render.Reported[Out], error) {
	return render.WithContent(render.Reporting(run))
}

// globbed is the files of a glob loader, and their data. Finding them adds their entries to the library.
var globbed = &render.Kind{Name: "astro.glob", Shared: true, Phase: bridge.Loading, Fingerprint: func(s *render.State, subject string) string {
	var options globOptions
	_ = json.Unmarshal([]byte(subject), &options) // the call has read it
	return render.Fingerprint(glob(s.Library, options))
}}

// picture is the image that a field of an entry names.
var picture = &render.Kind{Name: "astro.picture", Shared: true, Fingerprint: func(s *render.State, subject string) string {
	var field imageField
	_ = json.Unmarshal([]byte(subject), &field) // likewise
	return render.Fingerprint(findImage(s.Library, field.From, field.Name))
}}

// fontFamily is the families that have a CSS variable.
var fontFamily = &render.Kind{Name: "astro.font", Shared: true, Phase: bridge.Staging, Fingerprint: func(s *render.State, variable string) string {
	return render.Fingerprint(assets.StageFamily(s.Media, config.Of(&s.Config).Project.Fonts, variable))
}}

func exposeSettings(t *render.Task, _ bridge.None) (config.Exposed, error) {
	return config.Of(&t.Config).Exposed(), nil
}

func takeAnswer(t *render.Task, answer render.Answer) (bridge.None, error) {
	t.Answer = answer
	return bridge.None{}, nil
}

type pagePlace struct {
	RoutePattern   string  `json:"routePattern"`
	OriginPathname string  `json:"originPathname"`
	CurrentLocale  *string `json:"currentLocale,omitempty"`
}

func describePage(t *render.Task, _ bridge.None) (pagePlace, error) {
	c, request := config.Of(&t.Config), &t.Request
	place := pagePlace{RoutePattern: "/" + request.Pattern.String(), OriginPathname: originPathname(c, request.Route, request.RoutePath)}
	if i18n := c.Project.I18n; i18n != nil {
		place.CurrentLocale = new(i18n.LocaleOf(request.RoutePath))
	} else if len(c.Languages) > 0 {
		place.CurrentLocale = &request.Lang
	}
	return place, nil
}

type documentRef struct {
	Index int    `json:"index"`
	Body  any    `json:"body" ts:"number | 'markdown'"` // a number is its MDX module
	URL   string `json:"url"`
}

// describeDocument returns nil for a file that has no body.
func describeDocument(t *render.Task, file string) (*documentRef, error) {
	e := t.Library.Find(file)
	if e == nil || e.Format == collection.Data {
		return nil, nil
	}
	return &documentRef{Index: e.Index, Body: t.BodyOf(e), URL: urlOf(t.Library, e)}, nil
}

// parseElements returns the name and the XML of each element in a feed's customData.
func parseElements(_ *render.Task, text string) ([][2]string, error) {
	elements, err := feed.Elements(text)
	if err != nil {
		return nil, diag.Errorf(diag.Position{}, "the feed's customData is not XML: %s", err).WithHint("For example: <language>en-us</language>")
	}
	return elements, nil
}
