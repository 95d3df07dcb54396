package render

import (
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Flavor is the answers that differ between kinds of site.
type Flavor interface {
	// PageURL returns the address that a route's code gets for one of its pages.
	PageURL(c *site.Config, routePath, lang string) string
	// CollectionHint says how to define a collection.
	CollectionHint(name string) string
	// OutlinesWithBody reports whether code gets an entry's outline only where it renders the body.
	OutlinesWithBody() bool
}

// Addresses says where the site's pages are. The zero value knows of none, as is right
// before they have been planned.
type Addresses struct {
	collection.URLs
	Translate func(link, lang string) string
}

// Localize answers kastro/i18n's function of that name. It takes the subject of a Localized dependency.
func (a Addresses) Localize(subject string) string {
	lang, link, _ := strings.Cut(subject, " ")
	if a.Translate == nil {
		return link
	}
	return a.Translate(link, lang)
}

// Answer is what a page or an endpoint gave in place of a document.
type Answer struct {
	Location string `json:"location,omitempty"` // of a redirect
	Status   int    `json:"status,omitempty"`
	Empty    bool   `json:"empty,omitempty"` // it makes no file
	Bare     bool   `json:"bare,omitempty"`  // its markup is the whole file
}
