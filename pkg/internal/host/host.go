// Package host tells a web host how to serve a site. The site's config, redirects
// and list of files come in. One policy of headers and redirects goes out, in the
// files that the chosen host reads, after a check against that host's limits.
package host

import (
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

const (
	// ownPrefix starts the names of Kastro's own files at the top of an output.
	ownPrefix = ".kastro-"
	// dir holds the files whose place the host leaves to us.
	dir = ownPrefix + "host/"

	headersFile   = "_headers"
	redirectsFile = "_redirects"
)

// Site is a built site, as far as a host needs to know it.
type Site struct {
	Config    site.Config
	Redirects []site.Redirect   // From is a route's path; To is final, with the base
	Files     map[string]int64  // sizes by path in the output, without the compressed copies
	Own       map[string]Source // the site's own versions of the files that Merged names
}

// Source is a file of the site.
type Source struct{ File, Text string }

type kind struct {
	write      func(*Site, *diag.Log) map[string]string
	merged     []string
	compresses bool // for itself, and ignores our compressed copies
	// redirects is set for a host that takes about.html for /about, and reports whether its
	// rules can lead to a destination.
	redirects func(c site.Config, to string) bool
}

var kinds = map[string]kind{
	"nginx":        {write: nginx},
	"caddy":        {write: caddy},
	"netlify":      {write: netlify, merged: []string{headersFile, redirectsFile}, compresses: true, redirects: func(site.Config, string) bool { return true }},
	"cloudflare":   {write: cloudflare, merged: []string{headersFile, redirectsFile, ignoreFile}, redirects: cloudflareRedirects},
	"github-pages": {write: githubPages, merged: []string{noJekyllFile}, compresses: true},
}

// Compress returns the compression mode to build with.
func Compress(c site.Config) string {
	if kinds[c.Host].compresses || c.Host == "cloudflare" && c.NoWorker {
		return "off"
	}
	return c.Compress
}

// ReplacesStandIn reports whether the page that stands in for a redirect must be left out.
// The host has a rule for it, and might serve the page in the destination's place.
func ReplacesStandIn(c site.Config, to string) bool {
	redirects := kinds[c.Host].redirects
	return redirects != nil && redirects(c, to)
}

// Merged returns the paths in the output that Write makes for a host, and that a site
// may also have in public/. Those go into Site.Own, and must not be copied.
func Merged(name string) []string { return slices.Clone(kinds[name].merged) }

// IsConfig reports whether a file of the output is meant for a host, not for visitors.
func IsConfig(file string) bool {
	return strings.HasPrefix(file, ownPrefix) || file == headersFile || file == redirectsFile || file == ignoreFile
}

// Write returns the files for the config's host, by path in the output. What the
// host would refuse or misread goes to the log.
func Write(s Site, log *diag.Log) map[string]string { return kinds[s.Config.Host].write(&s, log) }

// The two values of Cache-Control.
const (
	immutable  = "public, max-age=31536000, immutable"
	revalidate = "no-cache"
)

// CacheControl returns that header for a file of the output.
func CacheControl(file string) string {
	if strings.HasPrefix(file, asset.Dir) {
		return immutable
	}
	return revalidate
}

type header struct{ name, value string }

// securityHeaders go on every answer. None limits what a page may load or run: only the
// page knows that, and says it in a meta element, where frame-ancestors has no effect.
var securityHeaders = []header{
	{"X-Content-Type-Options", "nosniff"},
	{"Referrer-Policy", "strict-origin-when-cross-origin"},
	{"Content-Security-Policy", "frame-ancestors 'self'"},
}

// base returns the decoded base with no slash at its end: "" or "/docs".
func (s *Site) base() string {
	base, _ := url.PathUnescape(s.Config.Base) // the config has encoded it
	return strings.TrimSuffix(base, "/")
}

func (s *Site) has(file string) bool {
	_, ok := s.Files[file]
	return ok
}

// where returns the files that match, sorted.
func (s *Site) where(match func(file string) bool) (files []string) {
	for file := range s.Files {
		if match(file) {
			files = append(files, file)
		}
	}
	slices.Sort(files)
	return files
}

// pageAt returns the file of the page that some form of a path within the site names: with
// or without a slash, index or .html. The stem is that path with none of them.
func (s *Site) pageAt(name string) (file, stem string) {
	for _, ending := range []string{"/", "", "/index.html", "/index", "/index/", ".html"} {
		if stem, ok := strings.CutSuffix(name, ending); ok {
			for _, file := range []string{stem + "/index.html", stem + ".html"} {
				file = strings.TrimPrefix(file, "/")
				if s.has(file) && !strings.HasSuffix(stem, "/index") {
					return file, stem
				}
			}
		}
	}
	return "", ""
}

// notFoundFolders returns the folders below the top that have a 404 page, each before
// those that it holds.
func (s *Site) notFoundFolders() []string {
	folders := s.where(func(file string) bool { return strings.HasSuffix(file, "/404.html") })
	for i := range folders {
		folders[i] = path.Dir(folders[i])
	}
	slices.Sort(folders)
	return folders
}

// A redirect is ready for any host's syntax.
type redirect struct {
	from   []string // decoded, with the base: the path without a final slash, then with it
	to     string   // with no character that is special in a config file
	status int
	rule   string // the route's path that it is from
}

func (s *Site) redirects() []redirect {
	all := make([]redirect, len(s.Redirects))
	for i, r := range s.Redirects {
		from := path.Join("/", s.base(), r.From)
		all[i] = redirect{[]string{from}, escape(r.To, "-._~/:?#[]@!&()*+,;=%"), r.Status, r.From}
		if from != "/" && path.Ext(r.From) != ".html" {
			all[i].from = append(all[i].from, from+"/")
		}
	}
	return all
}

// positionOf finds a redirect in the config, or else the key, as for one with parameters.
func (s *Site) positionOf(r redirect) diag.Position {
	for _, key := range []string{"/" + r.rule, "/" + r.rule + "/"} {
		if at := s.Config.Position(key); at.Line > 0 {
			return at
		}
	}
	return s.Config.Position("redirects")
}

// withQuery returns the destination with a server's name for the visitor's query in
// its place, unless it has a query of its own.
func (r redirect) withQuery(query string) string {
	end := strings.IndexAny(r.to+"#", "?#")
	if strings.HasPrefix(r.to[end:], "?") {
		return r.to
	}
	return r.to[:end] + query + r.to[end:]
}

// homes returns the URL of the home page in each language that has one.
func (s *Site) homes() (homes [][2]string) {
	for _, lang := range s.Config.Languages {
		if at := route.Locate(s.Config, "", lang); s.has(at.File) {
			homes = append(homes, [2]string{lang, at.URL})
		}
	}
	return homes
}

// mediaTypes returns the Content-Type for each extension, sorted. It has the common
// ones too, so that a site's first image needs no reload of the server.
func (s *Site) mediaTypes() (types []header) {
	extensions := map[string]bool{}
	for ext := range strings.FieldsSeq("html css js mjs json xml txt webmanifest wasm pdf svg ico png jpg jpeg gif webp avif woff woff2 ttf otf mp3 mp4 webm") {
		extensions[ext] = true
	}
	for file := range s.Files {
		extensions[strings.ToLower(strings.TrimPrefix(path.Ext(file), "."))] = true
	}
	for _, ext := range slices.Sorted(maps.Keys(extensions)) {
		if name := asset.ContentType("." + ext); name != unknownType {
			types = append(types, header{ext, name})
		}
	}
	return types
}

const unknownType = "application/octet-stream"

// typedByName returns the files whose Content-Type does not follow from an extension.
func (s *Site) typedByName() []string {
	return s.where(func(file string) bool { return path.Ext(file) == "" && asset.ContentType(file) != unknownType })
}

// warnOfSlashes is for a host that always redirects /about to /about/.
func (s *Site) warnOfSlashes(name string, log *diag.Log) {
	if s.Config.TrailingSlash == "never" && s.Config.PageFormat != "file" {
		log.Add(diag.Warningf(s.Config.Position("trailingSlash"), "%s adds a slash to the address of a folder, so each link to a page will be redirected", name).
			WithHint(`Set trailingSlash to "always".`))
	}
}

// at returns the place of a fault that is the whole site's.
func (s *Site) at() diag.Position {
	if at := s.Config.Position("host"); at.Line > 0 {
		return at
	}
	return diag.Position{} // the flag chose the host
}
