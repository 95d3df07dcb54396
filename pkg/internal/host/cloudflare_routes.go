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

var plainExtension = regexp.MustCompile(`^\.[A-Za-z0-9]+$`)

// workerRoutes returns the patterns of run_worker_first. Each request that reaches the worker
// counts against a quota, so the files that it would only pass on, which are those that are
// no page and have no twin, bypass it: by their extension, or else within a top folder.
func workerRoutes(s *Site, moves []move) []string {
	base := rulePath(s.base())
	needed := pathsForWorker(s, moves)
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
		if !plainExtension.MatchString(ext) || ext == ".html" || IsConfig(file) || asset.Compressible(file) && s.hasTwins() {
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
func pathsForWorker(s *Site, moves []move) map[string][]string {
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
	for _, m := range moves {
		if m.status != http.StatusOK || m.isOurs {
			continue
		}
		if to := localPath(m.to); rulePath(to) != to || !s.has(to[1:]) {
			needed[""] = append(needed[""], m.from)
		}
	}
	return needed
}
