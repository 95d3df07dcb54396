package collection

import (
	"fmt"
	"net/url"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// FindImage returns the image that a document or a data file of an Astro project names:
// by a path from its folder, or as an import would. Its File is "" if there is none.
func (l *Library) FindImage(from, name string) (media.Picture, error) {
	file, found := l.spelled(path.Join(path.Dir(from), name))
	if !found {
		file, found = l.Resolve(name, from)
	}
	if kind := media.KindOf(file); !found || kind != media.Raster && kind != media.Vector {
		return media.Picture{}, nil
	}
	picture, err := l.Media.Picture(file)
	picture.Astro = true
	return picture, err
}

// resolveInAstro returns the URL for an image in Markdown. One in public/ or at a URL keeps its own.
func (l *Library) resolveInAstro(from string, link content.Link) (string, error) {
	if link.Dest == "" || link.Dest[0] == '/' || !l.mayBeFile(link.Dest) {
		return link.Dest, nil
	}
	name, err := url.PathUnescape(link.Dest)
	if err != nil {
		name = link.Dest
	}
	picture, err := l.FindImage(from, name)
	if err != nil || picture.File != "" {
		return l.Media.URL(media.Variant{File: picture.File}), err
	}
	text, _ := l.Tree.Text(from) // without the text, the file alone is named
	return link.Dest, diag.Errorf(diag.At(from, text, min(link.Offset, len(text))), "cannot find the image %s", name).WithHint(imageHint)
}

const imageHint = "The path starts at this file's folder. For a file in public/, start it with /."

// ImageAttributes returns content.Astro's Image.
func ImageAttributes(library *media.Library, settings site.Images) func(string) []content.Attr {
	return func(src string) []content.Attr {
		v, ok := media.ParseToken(src)
		if !ok {
			return []content.Attr{{Name: "src", Value: src}}
		}
		shown, _ := library.Show(media.Wanted{File: v.File}, settings) // resolveInAstro has reported it
		attrs := []content.Attr{{Name: "src", Value: shown.Src}, {Name: "loading", Value: "lazy"}, {Name: "decoding", Value: "async"}}
		var srcset []string
		for _, candidate := range shown.Candidates {
			srcset = append(srcset, candidate[0]+" "+candidate[1])
		}
		for _, a := range append(shown.Layout, [2]string{"srcset", strings.Join(srcset, ", ")}, [2]string{"width", fmt.Sprint(shown.Width)}, [2]string{"height", fmt.Sprint(shown.Height)}) {
			if a[1] != "" && a[1] != "0" {
				attrs = append(attrs, content.Attr{Name: a[0], Value: a[1]})
			}
		}
		return attrs
	}
}

// URLOf returns the `url` that Astro gives a document, or "".
func (l *Library) URLOf(e *Entry) string {
	name, isPage := strings.CutPrefix(e.File, route.Dir+"/")
	address := strings.TrimSuffix(l.Config.Base+strings.TrimSuffix(name, path.Ext(name)), "/index")
	switch {
	case !isPage && e.Format != MDX:
		return ""
	case !isPage:
		address = e.File
	}
	if l.Config.TrailingSlash == "always" {
		address += "/"
	}
	if l.Config.Project.Format == "file" && e.Format == Markdown && address != "" {
		address += ".html"
	}
	return address
}
