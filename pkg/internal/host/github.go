package host

import "github.com/kastro-ssg/kastro/pkg/internal/diag"

const (
	// Without this file, GitHub runs a branch through Jekyll, which drops _k/.
	noJekyllFile = ".nojekyll"
	githubBytes  = 1 << 30
)

// githubPages has no say in headers, and its redirects are the pages that every build makes.
func githubPages(s *Site, log *diag.Log) map[string]string {
	s.warnOfSlashes("GitHub Pages", log)
	for _, r := range s.redirects() {
		to := localPath(r.to)
		if name, inside := s.fileName(to); inside && name+".html" == "/"+r.rule {
			log.Add(diag.Warningf(s.positionOf(r), "GitHub Pages answers %s with the page at %s, so this redirect never ends", to, r.from[0]).
				WithHint("Lead to %s/.", to))
		}
	}
	var total int64
	for _, size := range s.Files {
		total += size
	}
	if total > githubBytes {
		log.Add(diag.Errorf(s.at(), "the site has %d MiB, and GitHub Pages takes %d", total>>20+1, githubBytes>>20).
			WithHint("Keep the largest files somewhere else."))
	}
	return map[string]string{noJekyllFile: ""}
}
