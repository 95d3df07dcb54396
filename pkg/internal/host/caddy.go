package host

import (
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// caddy writes directives for a site block. Paths are matched by regular expression,
// because Caddy's plain matcher ignores letter case and reads "*" as a wildcard.
func caddy(s *Site, _ *diag.Log) map[string]string {
	base := literal(s.base())
	var t text
	t.line("# Written by Kastro. Import it in a site block whose root is this site's folder.\n")
	t.line("@kastro path_regexp `^%s(/|$)`", base)
	t.line("route @kastro {")
	for _, h := range securityHeaders {
		t.line("\theader ?%s `%s`", h.name, h.value)
	}
	t.line("\theader ?Cache-Control `%s`", revalidate)
	t.line("\theader ?Vary Accept-Encoding")

	t.line("\n\t# The address as it was sent, less the slashes at its ends, and its query.")
	t.line("\tmap {http.request.orig_uri} {kastro_path} {kastro_query} {")
	t.line("\t\t~(?s)^[/\\x5c]*([^?]*?)/*(\\?.*)?$ ${1} ${2}\n\t}")
	for i, r := range s.redirects() {
		pattern := literal(r.from[0])
		if len(r.from) > 1 {
			pattern += "/?"
		}
		t.line("\t@kastro_moved%d path_regexp `^%s$`", i, pattern)
		t.line("\tredir @kastro_moved%d `%s` %d", i, r.withQuery("{kastro_query}"), r.status)
	}
	t.line("\t@kastro_folder path_regexp /$\n\tvars @kastro_folder kastro_slash yes")
	if s.base() != "" {
		// By count, since this directive sees the path as the visitor encoded it.
		t.line("\turi path_regexp `^%s/?` /", strings.Repeat("/+[^/]+", strings.Count(s.base(), "/")))
	}

	t.line("\n\t@kastro_shown {\n\t\tnot {\n\t\t\tpath_regexp `/\\.|\\x5c`")
	t.line("\t\t\tnot path_regexp `^(?:%s)$`\n\t\t}\n\t}", strings.Join(s.shownDotFiles(), "|"))
	t.line("\troute @kastro_shown {")
	t.line("\t\t@kastro_page file {path}/index.html")
	t.line("\t\troute @kastro_page {")
	switch s.Config.TrailingSlash {
	case "always":
		t.line("\t\t\t@kastro_slash not vars kastro_slash yes")
		t.line("\t\t\tredir @kastro_slash /{kastro_path}/{kastro_query} 301")
	case "never":
		t.line("\t\t\t@kastro_slash {\n\t\t\t\tvars kastro_slash yes")
		if s.base() == "" {
			t.line("\t\t\t\tnot path /")
		}
		t.line("\t\t\t}")
		t.line("\t\t\tredir @kastro_slash /{kastro_path}{kastro_query} 301")
	}
	t.line("\t\t\turi path_regexp `/*$` /index.html\n\t\t}")
	if s.Config.HasFlatPages() {
		t.line("\t\t@kastro_name path_regexp kastro_name `^(.*[^/])/?$`\n\t\troute @kastro_name {")
		t.line("\t\t\t@kastro_flat {\n\t\t\t\tfile {re.kastro_name.1}.html\n\t\t\t\tnot file {path}\n\t\t\t}")
		t.line("\t\t\turi @kastro_flat path_regexp `/*$` .html\n\t\t}")
	}
	t.line("\t\t@kastro_file {\n\t\t\tfile {path}\n\t\t\tnot path */\n\t\t}")
	t.line("\t\troute @kastro_file {")
	t.line("\t\t\tmap {path} {kastro_type} {")
	for _, mediaType := range s.mediaTypes() {
		t.line("\t\t\t\t~(?i)\\.%s$ `%s`", mediaType.name, mediaType.value)
	}
	for _, file := range s.typedByName() {
		t.line("\t\t\t\t~^/%s$ `%s`", literal(file), asset.ContentType(file))
	}
	t.line("\t\t\t\tdefault %s\n\t\t\t}", unknownType)
	t.line("\t\t\theader Content-Type {kastro_type}")
	t.line("\t\t\t@kastro_hashed path_regexp ^/%s", asset.Dir)
	t.line("\t\t\theader @kastro_hashed Cache-Control `%s`", immutable)
	t.line("\t\t\tfile_server {\n\t\t\t\tprecompressed br gzip\n\t\t\t\tdisable_canonical_uris\n\t\t\t}\n\t\t}\n\t}")

	t.line("\n\t# What is left is missing, and gets the whole of the nearest 404 page.")
	for _, name := range []string{"Range", "If-None-Match", "If-Modified-Since"} {
		t.line("\trequest_header -%s", name)
	}
	t.line("\tmap {path} {kastro_missing} {")
	for _, folder := range slices.Backward(s.notFoundFolders()) {
		t.line("\t\t~^/%s(/|$) /%s/404.html", literal(folder), escape(folder, "-._~/"))
	}
	t.line("\t\tdefault /404.html\n\t}")
	t.line("\trewrite * {kastro_missing}")
	t.line("\theader Content-Type `%s`", asset.ContentType("404.html"))
	t.line("\tfile_server {\n\t\tprecompressed br gzip\n\t\tdisable_canonical_uris\n\t\tstatus 404\n\t}\n}")
	return map[string]string{dir + "Caddyfile": t.String()}
}
