package build

import (
	"errors"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

func (b *build) publisher() bundle.Publisher {
	return graph.Loader{Tree: b.tree, Resolver: b.resolver, Media: b.media, Config: &b.config, Env: b.metaEnv()}.Publisher()
}

func (b *build) bundleFile(file string) (string, error) {
	url, _, err := b.publisher().Worker(file)
	return url, err
}

// addressStart is what comes before an address that a browser will load: in markup, in CSS, or
// as a whole string of a script.
const addressStart = `\s(?i:src|href|srcset|poster|data)="|url\((?:"|'|&quot;)?|^"`

// fileURL matches a file: URL, or what may be the pathname of one.
var fileURL = regexp.MustCompile(`(` + addressStart + `)?(file:///|` + engine.VirtualRoot + `/)(?:[^\s"<>?#\\\x60]|\\u0026)+`)

// placeFiles stages the files whose file: URLs are in some of a page's output, and puts in
// their addresses. Only a file that the site's code names can be meant, so that content
// cannot publish one.
func (b *build) placeFiles(j *job, r *render.Result, text string) (string, error) {
	if !strings.Contains(text, "file:///") && !strings.Contains(text, engine.VirtualRoot+"/") {
		return text, nil
	}
	var errs []error
	text = fileURL.ReplaceAllStringFunc(text, func(match string) string {
		start := fileURL.FindStringSubmatch(match)[1]
		written, isURL := strings.CutPrefix(match[len(start):], "file://")
		if start == "" && !isURL {
			return match
		}
		// A name may hold the characters that can also end a URL, so the longest is tried first.
		for end := len(written); end > 0; end = strings.LastIndexAny(written[:end], "),'&") {
			path, err := url.PathUnescape(html.UnescapeString(strings.ReplaceAll(written[:end], `\u0026`, "&")))
			named, ok := b.graph.Named(path)
			// Elsewhere than in an address, the page may just say what it has read or looked for.
			if err != nil || !ok || start == "" && named.URL == "" && (!b.tree.Has(named.File) || slices.Contains(r.Reads.Files, named.File)) {
				continue
			}
			address, err := b.publishNamed(path)
			r.Facts, errs = append(r.Facts, graph.NewFact(graph.FileURL, path)), append(errs, err)
			return start + address + written[end:]
		}
		if start != "" && isURL && strings.HasPrefix(written, engine.VirtualRoot+"/") {
			r.Warnings = append(r.Warnings, diag.Warningf(b.findInSources(j, "import.meta.url"), "a browser cannot load file://%s", written).
				WithHint("A file is published if the code spells out its folder, as in new URL(`./photos/${name}.jpg`, import.meta.url)."))
		}
		return match
	})
	return text, errors.Join(errs...)
}

// publishNamed stages the file that a file: URL with a path means, and returns its address.
// That is "" if no code names it.
func (b *build) publishNamed(path string) (string, error) {
	staged, err := b.once("file URL "+path, func() (staged graph.Asset, err error) {
		if named, ok := b.graph.Named(path); ok {
			staged.File, err = b.publisher().Publish(named)
		}
		return staged, err
	})
	return staged.File, err
}
