package plan

import (
	"errors"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/links"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// A StandIn is the page that a rule of the config makes, which redirects on any host.
type StandIn struct{ Rule, File, To string }

// RedirectFault returns the error for a rule that cannot be followed.
func (p *Plan) RedirectFault(rule site.Redirect, cause error) error {
	return diag.Errorf(p.Config.Position(rule.From), "the redirect from %s: %s", rule.From, cause).WithHint(`For example: { "/old/[...slug]": "/blog/[...slug]" }`)
}

// FindLoops reports the redirects that lead back to themselves, once for each loop.
func (p *Plan) FindLoops() error {
	if len(p.StandIns) == 0 {
		return nil
	}
	files, pages := map[string]bool{}, map[string]*Output{}
	for _, o := range p.Outputs {
		files[o.File], pages[o.File] = true, o
	}
	checker, next := links.NewChecker(p.Config, files), map[string]string{}
	for _, r := range p.StandIns {
		_, link, _ := checker.Resolve(r.To, p.Config.Base)
		next[r.File] = link.File
	}
	var errs []error
	for _, r := range p.StandIns {
		chain := []string{pages[r.File].URL}
		for file := next[r.File]; next[file] != "" && len(chain) <= len(next); file = next[file] {
			chain = append(chain, pages[file].URL)
			if file == r.File {
				errs = append(errs, diag.Errorf(p.Config.Position(r.Rule), "the redirect from %s leads back to itself: %s", r.Rule, strings.Join(chain, " → ")).
					WithHint("Send it to a page, or remove it."))
				delete(next, file)
			}
		}
	}
	return errors.Join(errs...)
}
