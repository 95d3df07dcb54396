// Package links gives a site's root-relative links their base, and finds the broken
// ones. The files of the output and each page's markup go in; markup with its links
// in place comes out at once, and the broken links once all pages are known.
package links

import (
	"encoding/binary"
	"hash/fnv"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Checker knows the files of an output. It is safe for concurrent use.
type Checker struct {
	config site.Config
	base   string // decoded
	files  map[string]bool
	hashes map[uint64]bool // of their names

	mu    sync.Mutex
	pages map[string]*Page
}

// Page is what must be kept of a page's links until all pages are known.
type Page struct {
	Anchors []string `json:"a,omitempty"`
	Routed  bool     `json:"r,omitempty"` // its script gives a meaning to the hash, so any will do
	Open    []Link   `json:"o,omitempty"` // those that could not be settled at once
	// Probes has a hash for each file that its links made the checker look for, whose
	// lowest bit says whether it was there.
	Probes []byte `json:"p,omitempty"`
	probes []uint64
}

// Link is a link within the site.
type Link struct {
	Written  string // as in the source
	File     string // what it names in the output; "" if it leads outside the base
	Fragment string
}

// NewChecker returns a checker for an output with those files, hashed ones aside.
func NewChecker(config site.Config, files map[string]bool) *Checker {
	base, _ := url.PathUnescape(config.Base) // the config has encoded it
	c := &Checker{config: config, base: base, files: files, hashes: make(map[uint64]bool, len(files)), pages: map[string]*Page{}}
	for file := range files {
		c.hashes[hashOf(file)] = true
	}
	return c
}

func hashOf(file string) uint64 {
	h := fnv.New64a()
	_, _ = io.WriteString(h, file) // a hash cannot fail
	return h.Sum64() &^ 1
}

// has reports whether the output has a file, and notes the question in p, if that is set.
func (c *Checker) has(file string, p *Page) bool {
	found := c.files[file]
	if p != nil {
		probe := hashOf(file)
		if found {
			probe |= 1
		}
		p.probes = append(p.probes, probe)
	}
	return found
}

// Holds reports whether a page of an earlier build would get the same links now.
func (c *Checker) Holds(p *Page) bool {
	if p == nil {
		return true
	}
	for probe := range slices.Chunk(p.Probes, 8) {
		if value := binary.LittleEndian.Uint64(probe); c.hashes[value&^1] != (value&1 == 1) {
			return false
		}
	}
	return true
}

// find returns the file that a path within the base leads to, or the one that is missing.
func (c *Checker) find(within string, p *Page) (string, bool) {
	if !strings.HasSuffix(within, "/") && c.has(within, p) {
		return within, true
	}
	if index := path.Join(within, "index.html"); c.has(index, p) {
		return index, true
	}
	// The page that is 404.html may take /404/ for its address, and put that into its canonical link.
	if name := strings.TrimSuffix(within, "/"); (c.config.HasFlatPages() || slices.Contains(c.config.StatusPages, name)) && c.has(name+".html", p) {
		return name + ".html", true
	}
	return within, false
}

// cutBase returns a path from the host's root without the base, if it starts with that.
func (c *Checker) cutBase(full string) (string, bool) {
	if full+"/" == c.base {
		return "", true
	}
	return strings.CutPrefix(full, c.base)
}

// Resolve returns a link as the page at pageURL should have it, and what it leads to.
// It reports false for a link to another host.
func (c *Checker) Resolve(written, pageURL string) (string, Link, bool) {
	return c.resolve(written, pageURL, nil)
}

func (c *Checker) resolve(written, pageURL string, p *Page) (string, Link, bool) {
	href := strings.TrimSpace(written)
	link := Link{Written: written}
	if rest, own := strings.CutPrefix(href, c.config.Site+c.config.Base); own && c.config.Site != "" {
		_, link, _ = c.resolve(c.config.Base+rest, pageURL, p)
		link.Written = written
		return written, link, true
	}
	end := strings.IndexAny(href+"#", "?#")
	raw, suffix := href[:end], href[end:]
	if scheme, _, found := strings.Cut(raw, ":"); found && !strings.Contains(scheme, "/") || strings.HasPrefix(raw, "//") {
		return written, link, false
	}
	_, fragment, _ := strings.Cut(suffix, "#")
	link.Fragment = fragment
	typed := unescape(raw)
	full := norm.NFC.String(typed)
	if full != typed {
		// A name that was typed in another Unicode form than the files have.
		written = (&url.URL{Path: full}).EscapedPath() + suffix
	}

	rooted := strings.HasPrefix(full, "/")
	if full == "" {
		full = unescape(pageURL)
	} else if !rooted {
		own := unescape(pageURL)
		full = own[:strings.LastIndexByte(own, '/')+1] + full
	}
	if cleaned := path.Clean(full); strings.HasSuffix(full, "/") && cleaned != "/" {
		full = cleaned + "/"
	} else {
		full = cleaned
	}
	within, hasBase := c.cutBase(full)
	if rooted && c.base != "/" && !c.config.ExplicitBase {
		// /docs/a under the base /docs/ has it already, unless only /docs/docs/a exists.
		_, found := c.find(within, p)
		if _, prefixed := c.find(full[1:], p); !hasBase || !found && prefixed {
			within, hasBase, written = full[1:], true, c.config.Base+strings.TrimSpace(written)[1:]
		}
	}
	if hasBase {
		link.File, _ = c.find(within, p)
	}
	if hasBase && link.File == "" {
		link.File = "index.html"
	}
	return written, link, true
}

func unescape(text string) string {
	if decoded, err := url.PathUnescape(text); err == nil {
		return decoded
	}
	return text
}

// Visit returns a page's markup with its links in place. first gets each URL before
// the checker does.
func (c *Checker) Visit(at route.Location, markup string, first func(string) string) (string, *Page, page.Survey) {
	p := &Page{}
	markup, survey := page.Links(markup, func(r page.Reference) string {
		written, link, internal := c.resolve(first(r.URL), at.URL, p)
		if internal && r.Checkable && (!c.files[link.File] || link.Fragment != "") && !slices.Contains(p.Open[max(0, len(p.Open)-8):], link) {
			p.Open = append(p.Open, link)
		}
		return written
	})
	slices.Sort(p.probes)
	for _, probe := range slices.Compact(p.probes) {
		p.Probes = binary.LittleEndian.AppendUint64(p.Probes, probe)
	}
	p.probes = nil
	slices.Sort(survey.Anchors)
	p.Anchors = survey.Anchors
	p.Open = slices.DeleteFunc(p.Open, func(link Link) bool {
		return link.File == at.File && p.has(link.Fragment) || survey.HasBase && !strings.HasPrefix(link.Written, "/")
	})
	return markup, p, survey
}

// Add notes a page, for the links that lead to it.
func (c *Checker) Add(file string, p *Page) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.pages[file] = p
}

// has looks for a fragment as a browser does: as it is written, and then decoded.
func (p *Page) has(written string) bool {
	fragment := unescape(written)
	_, asWritten := slices.BinarySearch(p.Anchors, written)
	_, found := slices.BinarySearch(p.Anchors, fragment)
	return asWritten || found || p.Routed || fragment == "" || strings.EqualFold(fragment, "top") || strings.ContainsAny(fragment[:1], "/!") || strings.Contains(fragment, ":~:")
}

// Fault is why a link is broken.
type Fault struct {
	Link
	// Anchors are those of the page that it leads to. They are nil if there is none.
	Anchors []string
}

// Broken returns a page's broken links. It is for when all pages have been added.
func (c *Checker) Broken(p *Page, isAsset func(file string) bool) (faults []Fault) {
	for _, link := range p.Open {
		if target := c.pages[link.File]; target != nil && !target.has(link.Fragment) {
			link.Fragment = unescape(link.Fragment)
			faults = append(faults, Fault{link, append([]string{}, target.Anchors...)})
		} else if !c.files[link.File] && !isAsset(link.File) {
			faults = append(faults, Fault{Link: link})
		}
	}
	return faults
}
