package astro

import (
	"cmp"
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/assets"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

func answerGlob(t *render.Task, options globOptions) ([]foundFile, error) {
	return glob(t.Library, options)
}

func answerData(t *render.Task, name string) (json.RawMessage, error) {
	file := config.InSite(name)
	t.Depend(render.File.On(file))
	return readData(t.Library, file)
}

// looseText is Markdown that a loader has, and the file that its links start from.
type looseText struct{ From, Text string }

type renderedText struct {
	HTML        string            `json:"html"`
	Headings    []content.Heading `json:"headings"`
	Frontmatter json.RawMessage   `json:"frontmatter"`
}

func renderMarkdown(t *render.Task, given looseText) (renderedText, error) {
	document, err := content.ParsePlain(config.InSite(cmp.Or(given.From, "src/content.config")), given.Text)
	if err != nil {
		return renderedText{}, err
	}
	body, err := t.Library.Parse(document)
	if err != nil {
		return renderedText{}, err
	}
	html, _, err := t.RenderBody(body)
	return renderedText{HTML: html, Headings: body.Outline().Headings, Frontmatter: document.Data}, err
}

// imageField is the file of an entry, and the path in one of its fields.
type imageField struct{ From, Name string }

func answerPicture(t *render.Task, field imageField) (media.Picture, error) {
	return findImage(t.Library, field.From, field.Name)
}

type assetSettings struct {
	Image config.Images `json:"image"`
	Fonts []string      `json:"fonts" ts:"nonnull"` // their CSS variables
}

func describeAssets(t *render.Task, _ bridge.None) (assetSettings, error) {
	settings := config.Of(&t.Config).Project
	described := assetSettings{Image: settings.Images, Fonts: []string{}}
	for _, family := range settings.Fonts {
		described.Fonts = append(described.Fonts, family.CSSVariable)
	}
	return described, nil
}

func readSVG(t *render.Task, file string) (media.Inline, error) { return t.Media.Verbatim(file) }

type imageRequest struct {
	assets.Wanted
	Token string // the src of an imported image
}

func showImage(t *render.Task, request imageRequest) (assets.Shown, error) {
	if v, ok := media.ParseToken(request.Token); ok {
		request.File = v.File
	} else if request.Token != "" {
		return assets.Shown{}, diag.Errorf(diag.Position{}, "src is an object, but no imported image").WithHint("Import the file, or give its URL as a string.")
	}
	return assets.Show(t.Media, request.Wanted, config.Of(&t.Config).Project.Images)
}

func answerFont(t *render.Task, variable string) (assets.Family, error) {
	return assets.StageFamily(t.Media, config.Of(&t.Config).Project.Fonts, variable)
}

type codeSample struct {
	Text, Lang string
	Options    json.RawMessage // Shiki's
}

func highlightCode(t *render.Task, code codeSample) (highlight.Block, error) {
	shiki, err := highlight.NewShiki(code.Options)
	if shiki == nil {
		return highlight.Block{}, err
	}
	return shiki.Block(t.Highlighter, code.Lang, code.Text), err
}
