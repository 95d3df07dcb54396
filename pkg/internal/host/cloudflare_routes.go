package host

import (
	"cmp"
	"maps"
	"net/http"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
)

var (
	plainExtension = regexp.MustCompile(`^\.[A-Za-z0-9]+$`)
	wildcardRun    = regexp.MustCompile("(?:" + wildcard.String() + ")+")
)

// Each request that reaches the worker counts against a quota, so the files that it would
// only pass on bypass it. The patterns of run_worker_first can say that in two ways:
//
//	/*.html /*.css /app/*     includedRoutes: these, and any path that has no file
//	/* !/*.png !/*.woff2      routesByExclusion: all but these
//
// The first is better. Under the second Cloudflare itself answers for a missing /_k/a.png,
// and puts the year that _headers gives hashed files on its 404.

// needsWorker reports whether a file is a page or has a compressed copy.
func (s *Site) needsWorker(file string) bool {
	return path.Ext(file) == ".html" || asset.Compressible(file) && s.isPrecompressed()
}

// includedRoutes returns patterns for the files that need the worker and for the rewrites,
// or nil if they cannot serve: when they are too many, or the worker cannot read a 404 page
// past the site's rules, or there is a base, whose rewrite takes in every path.
func includedRoutes(s *Site, rules []redirectRule) []string {
	if s.base() != "" || !slices.ContainsFunc(rules, redirectRule.isDirect) {
		return nil
	}
	patterns := map[string]bool{}
	for file := range s.Files {
		switch ext := path.Ext(file); {
		case !s.needsWorker(file):
		case plainExtension.MatchString(ext):
			patterns["/*"+ext] = true
		default:
			patterns["/"+rulePath(file)] = true
		}
	}
	for _, rule := range rules {
		if rule.status == http.StatusOK { // Cloudflare answers for a rewrite even if it leads to no file
			patterns[wildcardRun.ReplaceAllString(rule.from, "*")] = true
		}
	}
	// Wrangler refuses /a/b beside /a/*.
	for pattern := range patterns {
		if prefix, isOpen := strings.CutSuffix(pattern, "*"); isOpen {
			maps.DeleteFunc(patterns, func(other string, _ bool) bool { return other != pattern && strings.HasPrefix(other, prefix) })
		}
	}
	routes := slices.Sorted(maps.Keys(patterns))
	if len(routes) > cloudflareRoutes || slices.ContainsFunc(routes, func(route string) bool { return len(route) > cloudflareRouteLength }) {
		return nil
	}
	return routes
}

// routesByExclusion names the files that bypass the worker by their extension, or else
// within a top folder.
func routesByExclusion(s *Site, rules []redirectRule) []string {
	base := rulePath(s.base())
	needed := pathsForWorker(s, rules)
	usable := map[string]bool{}
	canUse := func(pattern, ext string) bool {
		if _, known := usable[pattern]; !known {
			usable[pattern] = len("!"+pattern) <= cloudflareRouteLength &&
				!slices.ContainsFunc(slices.Concat(needed[ext], needed[""]), func(other string) bool { return overlap(pattern, other) })
		}
		return usable[pattern]
	}
	files := map[string]int{} // how many each pattern covers
	for file := range s.Files {
		ext := path.Ext(file)
		if !plainExtension.MatchString(ext) || IsConfig(file) || s.needsWorker(file) {
			continue
		}
		narrow := base + "/" + rulePath(file)
		if top, _, ok := strings.Cut(file, "/"); ok {
			narrow = base + "/" + rulePath(top) + "/*" + ext
		}
		if wide := base + "/*" + ext; canUse(wide, ext) {
			files[wide]++
		} else if canUse(narrow, ext) {
			files[narrow]++
		}
	}
	routes := []string{"/*"}
	for _, pattern := range slices.SortedFunc(maps.Keys(files), func(a, b string) int { return cmp.Or(files[b]-files[a], strings.Compare(a, b)) }) {
		if len(routes) < cloudflareRoutes {
			routes = append(routes, "!"+pattern)
		}
	}
	return routes
}

// pathsForWorker returns patterns for the paths that look like a file's and that Cloudflare
// alone would answer wrongly, by their extension, or under "" if they may have any.
func pathsForWorker(s *Site, rules []redirectRule) map[string][]string {
	needed := map[string][]string{}
	for file := range s.Files {
		page, isPage := strings.CutSuffix(file, "/index.html")
		if !isPage {
			page, isPage = strings.CutSuffix(file, ".html")
		}
		// A page may be /tags/node.js. And Cloudflare would redirect /docs/a@2x.png to its own
		// spelling, without the base: /a%402x.png.
		if ext := path.Ext(page); ext != "" && (isPage || s.base() != "" && rulePath(file) != file) {
			needed[ext] = append(needed[ext], rulePath(s.base()+"/"+page))
		}
	}
	// Only the worker finds the page that a rewrite leads to, or a file in another spelling.
	for _, rule := range rules {
		if rule.status != http.StatusOK || rule.isOurs {
			continue
		}
		if to := localPath(rule.to); rulePath(to) != to || !s.has(to[1:]) {
			needed[""] = append(needed[""], rule.from)
		}
	}
	return needed
}
