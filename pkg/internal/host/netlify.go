package host

import (
	"maps"
	"net/http"
	"path"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

const (
	netlifyRedirects   = 10_000 // advice, not a limit
	netlifyFolderFiles = 54_000
)

func netlify(s *Site, log *diag.Log) map[string]string {
	s.warnOfSlashes("Netlify", log)
	perFolder := map[string]int{}
	for file := range s.Files {
		perFolder[path.Dir(file)]++
	}
	for _, folder := range slices.Sorted(maps.Keys(perFolder)) {
		if n := perFolder[folder]; n > netlifyFolderFiles {
			log.Add(diag.Errorf(s.at(), "the folder %s has %d files, and Netlify takes %d in one folder", folder, n, netlifyFolderFiles).
				WithHint("Spread them over several folders."))
		}
	}
	own := s.ownRules(log)
	for _, fault := range collisions(own) {
		fault.Severity = diag.Warning
		log.Add(fault.WithHint("Use paths that do not overlap, so that it is plain which value is sent."))
	}
	for _, r := range own {
		if len(r.unset) > 0 {
			log.Add(diag.Errorf(r.at, "this rule has the line \"! %s\", but Netlify cannot unset a header", r.unset[0]).
				WithHint("Remove the line, or give the header another value."))
		}
	}
	return map[string]string{headersFile: writeRules(mergeRules(s.ourRules(), own, false)), redirectsFile: netlifyMoves(s, log)}
}

func netlifyMoves(s *Site, log *diag.Log) string {
	var t text
	t.line("/%s /404.html 404!", output.ManifestName)
	// A rule matches with and without the final slash. "!" puts it before the page
	// that stands in for the redirect on other hosts.
	for _, r := range s.redirects() {
		// Netlify lacks these two, which differ from the older pair only for a POST.
		switch r.status {
		case http.StatusTemporaryRedirect:
			r.status = http.StatusFound
		case http.StatusPermanentRedirect:
			r.status = http.StatusMovedPermanently
		}
		t.line("%s %s %d!", rulePath(r.from[0]), r.to, r.status)
	}
	own := s.ownMoves(log)
	for _, m := range own {
		t.line("%s", m.line)
	}
	if n := len(s.Redirects) + len(own); n >= netlifyRedirects {
		log.Add(diag.Warningf(s.at(), "the site has %d redirects, and a deploy to Netlify may fail from %d", n, netlifyRedirects).
			WithHint("Replace groups of them by rules with wildcards in public/_redirects."))
	}
	if base := rulePath(s.base()); base != "" {
		// The rewrite takes every address under the base, so no rule for a 404 page can follow.
		t.line("%s/%s /404.html 404!", base, output.ManifestName)
		t.line("%s/* /:splat 200", base)
		return t.String()
	}
	for _, folder := range slices.Backward(s.notFoundFolders()) {
		t.line("/%s/* /%[1]s/404.html 404", rulePath(folder))
	}
	return t.String()
}
