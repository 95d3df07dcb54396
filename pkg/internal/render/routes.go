package render

import (
	"encoding/json"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
)

type siteSettings struct {
	Base          string          `json:"base"`
	Languages     []string        `json:"languages"`
	Params        json.RawMessage `json:"params"`
	Site          string          `json:"site,omitempty"`
	Title         string          `json:"title"`
	TrailingSlash string          `json:"trailingSlash"`
}

// describeSite returns the default export of kastro/site.
func (t *Task) describeSite(bridge.None) (siteSettings, error) {
	c := &t.Config
	return siteSettings{Base: c.Base, Languages: t.Request.Languages, Params: c.Params, Site: c.Site, Title: c.Title, TrailingSlash: c.TrailingSlash}, nil
}

// sharedProp returns a prop that several of the route's pages have.
func (t *Task) sharedProp(place int) (json.RawMessage, error) {
	return t.Request.Path.all.Shared[place], nil
}

// pageParameter reports whether the route's parameter "page" is a rest. It returns nil if there is none.
func (t *Task) pageParameter(bridge.None) (*bool, error) {
	if !slices.Contains(t.Request.Pattern.Params(), "page") {
		return nil, nil
	}
	return new(t.Request.Pattern.IsRest("page")), nil
}

func (t *Task) routePattern(bridge.None) (string, error) {
	return "/" + t.Request.Pattern.String(), nil
}

// locate returns the address of the route's page that has some parameters.
func (t *Task) locate(params map[string]string) (string, error) {
	path, err := t.Request.Pattern.Fill(params)
	return t.Flavor.PageURL(&t.Config, path, t.Request.Lang), err
}

func (t *Task) localize(subject string) (string, error) {
	return t.Request.Addresses.Localize(subject), nil
}
