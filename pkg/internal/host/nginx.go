package host

import (
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// nginxParameter is the most that nginx reads as one parameter, with its quotes. Its buffer
// has 4,096 bytes, which must also hold what ends the parameter.
const nginxParameter = 4090

// nginx writes directives for a server block.
//
// All add_header lines stand at the top, with variables for values, because one in a
// location would cancel those that the user has in the server block.
func nginx(s *Site, log *diag.Log) map[string]string {
	base := literal(s.base())
	var t text
	t.line("# Written by Kastro. Include it in a server block whose root is this site's folder.")
	t.line("# If it has another root, set $kastro_root to the folder first. Needs brotli_static.\n")
	t.line("absolute_redirect off;\nuninitialized_variable_warn off;")
	t.line(`if ($kastro_root = "") { set $kastro_root $document_root; }`)
	for _, h := range append([]header{{"Cache-Control", ""}, {"Vary", ""}}, securityHeaders...) {
		variable := "$kastro_" + strings.ToLower(strings.ReplaceAll(h.name, "-", "_"))
		t.line("set %s %s;", variable, nginxString(h.value))
		t.line("add_header %s %s always;", h.name, variable)
	}

	t.line("\n# The address as it was sent, less the slashes at its ends.")
	t.line(`if ($request_uri ~ "^[/\x5c]*(?<kastro_path>[^?]*?)/*(?:\?|$)") { }`)
	t.line("\n# The folder of the nearest 404 page.")
	t.line(`if ($uri ~ "^(?<kastro_folder>%s)") { }`, base)
	for _, folder := range s.notFoundFolders() {
		t.line(`if ($uri ~ "^(?<kastro_folder>%s/%s)(?:/|$)") { }`, base, literal(folder))
	}

	t.line("\n# A name that starts with a dot is hidden, unless the site has that file.")
	t.line(`set $kastro_hidden "";`)
	t.line(`if ($uri ~ "(?s)^%s.*/\.") { set $kastro_hidden 1; }`, base)
	for _, shown := range anyOf(s.shownDotFiles(), nginxParameter/2) {
		pattern := `"^` + base + shown + `\z"`
		if len(pattern) > nginxParameter {
			log.Add(diag.Errorf(s.at(), "the path of a file whose name starts with a dot is too long for nginx's config: %.80s", shown).WithHint("Shorten it."))
		}
		t.line(`if ($uri ~ %s) { set $kastro_hidden ""; }`, pattern)
	}

	t.line("")
	redirected := false
	for _, r := range s.redirects() {
		to := nginxString(r.withQuery("${is_args}${args}"))
		if len(to) > nginxParameter {
			log.Add(diag.Warningf(s.positionOf(r), "the destination of %s is too long for nginx's config, so a page sends visitors on", r.from[0]).
				WithHint("Shorten it to 4,000 characters."))
			continue
		}
		for _, from := range r.from {
			redirected = redirected || from == s.base()
			t.line("location = %s { return %d %s; }", nginxString(from), r.status, to)
		}
	}
	if s.base() != "" { // for a server whose root is the site's folder
		t.line("location ^~ /%s { return 404; }", ownPrefix)
	}
	if s.base() != "" && !redirected {
		t.line("location = %s {", nginxString(s.base()))
		if s.Config.TrailingSlash == "always" {
			t.line("    return 301 /$kastro_path/$is_args$args;")
		} else {
			nginxFiles(s, &t)
			nginxSend(&t, "    ", revalidate, "/index.html")
		}
		t.line("}")
	}

	// Without a base there is no ^~, so that the user's own regular expressions still count.
	if s.base() == "" {
		t.line("location / {")
	} else {
		t.line("location ^~ %s {", nginxString(s.base()+"/"))
	}
	nginxFiles(s, &t)
	location := func(pattern, cache, tries string, lines ...string) {
		t.line(`    location ~ "(?s)^%s%s\z" {`, base, pattern)
		t.line("        if ($kastro_hidden) { return 404; }")
		for _, line := range lines {
			t.line("        %s", line)
		}
		nginxSend(&t, "        ", cache, tries)
		t.line("    }")
	}
	const isPage = `if (-f $document_root$kastro_file/index.html) `
	location("(?<kastro_file>/"+asset.Dir+".*)", immutable, "$kastro_file")
	for _, file := range s.typedByName() {
		location("(?<kastro_file>/"+literal(file)+")", revalidate, "$kastro_file", "default_type "+nginxString(asset.ContentType(file))+";")
	}
	var withSlash, withoutSlash []string
	switch s.Config.TrailingSlash {
	case "always":
		withoutSlash = []string{isPage + "{ return 301 /$kastro_path/$is_args$args; }"}
	case "never":
		withSlash = []string{isPage + "{ return 301 /$kastro_path$is_args$args; }"}
		if s.base() == "" {
			location("/", revalidate, "/index.html")
		}
	}
	page := "$kastro_file/index.html"
	if s.Config.HasFlatPages() {
		page += " $kastro_file.html"
	}
	location("(?<kastro_file>.*)/", revalidate, page, withSlash...)
	location("(?<kastro_file>.*)", revalidate, "$kastro_file "+page, withoutSlash...)
	t.line("}")
	return map[string]string{dir + "nginx.conf": t.String()}
}

// nginxFiles writes how a location, and those in it, treat files. It does not set
// disable_symlinks, with which brotli_static finds no file.
func nginxFiles(s *Site, t *text) {
	t.line("    root $kastro_root;")
	t.line("    brotli_static on;\n    gzip_static on;\n    gzip_proxied any;")
	t.line("    gzip_vary off; # it leaves Vary out of a 304, so that is set above")
	t.line("    error_page 404 $kastro_folder/404.html;")
	t.line("    charset off;\n    default_type %s;\n    types {", unknownType)
	for _, mediaType := range s.mediaTypes() {
		t.line("        %s %s;", nginxString(mediaType.value), mediaType.name)
	}
	t.line("    }")
}

func nginxSend(t *text, indent, cache, tries string) {
	t.line("%sset $kastro_cache_control %s;", indent, nginxString(cache))
	t.line("%sset $kastro_vary Accept-Encoding;", indent)
	t.line("%stry_files %s =404;", indent, tries)
}

func nginxString(s string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(s) + `"`
}
