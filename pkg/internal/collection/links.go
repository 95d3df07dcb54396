package collection

import (
	"cmp"
	"errors"
	"net/url"
	"path"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// entryScheme starts a link to another document. Its URL depends on the language of
// the page, and is not yet known when MDX is compiled.
const entryScheme = "kastro-entry:"

// MayBeFile reports whether a link could name a source file.
func (l *Library) MayBeFile(dest string) bool {
	name := dest[:strings.IndexAny(dest+"#", "?#")]
	format, _ := FormatOf(name)
	return name != "" && !strings.Contains(name, ":") && (name[0] != '/' || (format != Data || l.Bare || strings.HasPrefix(name, "/"+route.Dir+"/")) && !strings.HasPrefix(name, "//"))
}

// ResolveAgain returns what a link that a Resolver has noted leads to now.
func (l *Library) ResolveAgain(noted string) (string, error) {
	var faults []error
	fields := append(strings.SplitN(noted, "\x00", 4), "", "", "")
	role, _ := strconv.Atoi(fields[1]) // Resolver wrote it
	dest := l.resolver(fields[2], &faults)(content.Link{Dest: fields[3], Image: fields[0] == "true", Role: reference.Role(role)})
	return dest, errors.Join(faults...)
}

// Resolver returns the function that turns a file's links to other files into URLs. It
// notes each link that it looks for, since the result depends on what is there.
func (l *Library) Resolver(from string, faults *[]error, note func(string)) reference.Rewrite {
	resolve := l.resolver(from, faults)
	return func(link content.Link) string {
		if l.MayBeFile(link.Dest) {
			note(strconv.FormatBool(link.Image) + "\x00" + strconv.Itoa(int(link.Role)) + "\x00" + from + "\x00" + link.Dest)
		}
		return resolve(link)
	}
}

func (l *Library) resolver(from string, faults *[]error) reference.Rewrite {
	return func(link content.Link) string {
		address, err := l.Rules.ResolveLink(l, from, link)
		*faults = append(*faults, err)
		return address
	}
}

// ResolveFile returns the address for a link that names a document, a route or any other
// file of the site. A link that names none stays as it is.
func (l *Library) ResolveFile(from string, link content.Link) (string, error) {
	if !l.MayBeFile(link.Dest) {
		return link.Dest, nil
	}
	end := strings.IndexAny(link.Dest+"#", "?#")
	name, suffix := link.Dest[:end], link.Dest[end:]
	if decoded, err := url.PathUnescape(name); err == nil {
		name = decoded
	}
	file, rooted := path.Join(path.Dir(from), name), strings.HasPrefix(name, "/")
	if rooted {
		file = path.Clean(name[1:])
	}
	if page := l.findPage(from, file, rooted); page != "" && link.Role != reference.File {
		return entryScheme + url.PathEscape(page) + suffix, nil
	}
	// In a bare folder, as on GitHub, a path from the root names a file too.
	isAddress := rooted && (!l.Bare || l.Tree.Has("public/"+file))
	if format, _ := FormatOf(file); isAddress || format != Data || l.Routes[norm.NFC.String(file)] || media.IsPrivate(file) {
		return link.Dest, nil
	}
	if file, ok := l.Spelled(file); ok {
		address, err := l.asset(file, link)
		return address + suffix, err
	}
	return link.Dest, nil
}

// findPage returns the file of the document or the route that a link means, or "".
func (l *Library) findPage(from, file string, rooted bool) string {
	e, name := l.Find(file), norm.NFC.String(file)
	if e == nil && !rooted {
		e = l.indexes[name]
	}
	if e == nil {
		e = l.findLoosely(from, file, rooted)
	}
	switch {
	case e != nil && e.Format != Data:
		return e.File
	case l.Routes[name]:
		return name
	}
	return ""
}

// Spelled returns a file's name as the site has it, however its accents are encoded.
func (l *Library) Spelled(file string) (string, bool) {
	for _, candidate := range []string{file, norm.NFD.String(file), norm.NFC.String(file)} {
		if l.Tree.Has(candidate) || l.Tree.InTheme(candidate) {
			return candidate, true
		}
	}
	return "", false
}

// findLoosely returns the document that a link means which was written for another tool.
func (l *Library) findLoosely(from, file string, rooted bool) *Entry {
	format, _ := FormatOf(file)
	inside, inCollection := strings.CutPrefix(from, Dir+"/")
	switch {
	case !l.Bare && !inCollection || rooted && l.Tree.Has("public/"+file):
		return nil
	case format != Data && rooted && l.Bare:
		return l.findByEnd(".", file)
	case format != Data && rooted:
		collection, _, _ := strings.Cut(inside, "/")
		return cmp.Or(l.Find(Dir+"/"+file), l.findByEnd(Dir+"/"+collection, file))
	case format != Data || !l.Bare || l.Tree.Has(file): // in a site with routes of its own, the rest are addresses
		return nil
	case path.Base(file) == "index.html":
		return l.indexes[norm.NFC.String(path.Dir(file))]
	}
	stem := strings.TrimSuffix(file, ".html")
	return cmp.Or(l.Find(stem+".md"), l.Find(stem+".mdx"))
}

// findByEnd returns the document in a folder that the longest end of a path names. The
// path may start at the root of a repository that was around the folder.
func (l *Library) findByEnd(dir, file string) *Entry {
	for {
		if e := l.Find(path.Join(dir, file)); e != nil {
			return e
		}
		// Any folder may have a README, so that name alone says too little.
		if _, file, _ = strings.Cut(file, "/"); route.CutIndex(strings.TrimSuffix(asIndex(file), path.Ext(file)), true) == "" {
			return nil
		}
	}
}

// asset returns the URL of a file that a document shows or links. An image that is
// linked keeps its format, but loses its metadata like any other.
func (l *Library) asset(file string, link content.Link) (string, error) {
	if link.Role == reference.Stylesheet || link.Role == reference.Script {
		return l.Media.CopyCode(file, link.Role)
	}
	if kind := media.KindOf(file); kind != media.Raster && kind != media.Vector {
		return l.Media.Copy(file)
	}
	picture, err := l.Media.Picture(file)
	v := media.Variant{File: file}
	if !link.Image && (picture.Format == "png" || picture.Format == "jpeg") {
		v.Format = picture.Format
	}
	return l.Media.URL(v), err
}

// IsEntryLink reports whether a link in a rendered body leads to an entry.
func IsEntryLink(href string) bool { return strings.HasPrefix(href, entryScheme) }

// AsTyped returns the end of a link in a rendered body as its source most likely has it.
func AsTyped(href string) string {
	rest, ok := strings.CutPrefix(href, entryScheme)
	if decoded, err := url.PathUnescape(rest); ok && err == nil {
		return decoded[strings.LastIndexByte(decoded, '/')+1:]
	}
	return href
}

// Link returns the URL in a language for a link in a rendered body. If it leads to an
// entry that has no page, the error says why.
func (l *Library) Link(urls URLs, href, lang string) (string, *diag.Diagnostic) {
	rest, ok := strings.CutPrefix(href, entryScheme)
	if !ok {
		return href, nil
	}
	end := strings.IndexAny(rest+"#", "?#")
	file, _ := url.PathUnescape(rest[:end]) // the resolver escaped it
	if l.Routes[file] {
		if address := cmp.Or(urls.Routes[FileIn{file, lang}], urls.Routes[FileIn{file, l.Languages[0]}]); address != "" {
			return address + rest[end:], nil
		}
		return "#", diag.Warningf(diag.Position{}, "this links to %s, which is not one page", file).WithHint("Link one of its pages by its address.")
	}
	e := l.Find(file)
	if e == nil {
		return href, nil
	}
	// A link that names a translation leads to that language.
	if e.Lang != l.Languages[0] && urls.Of(e, e.Lang) != "" {
		lang = e.Lang
	}
	if address := urls.Of(e.In(lang), lang); address != "" {
		return address + rest[end:], nil
	}
	fault := diag.Warningf(diag.Position{}, "this links to %s, which has no page", file).
		WithHint("Give its collection a route whose getStaticPaths passes each entry as a prop.")
	if e.Draft {
		fault = diag.Warningf(diag.Position{}, "this links to %s, which is a draft", file).WithHint("Publish it, or remove the link.")
	}
	return "#", fault
}
