// Package media turns a site's images, SVG files and fonts into optimised, hashed
// files. A source file's name goes in, and what a page needs to know of it comes out:
// its size, its markup, or a URL.
package media

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/svg"
	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Kind is what a file is.
type Kind int

// The kinds of file.
const (
	Other Kind = iota
	Raster
	Vector
	Font
)

var extensions = [...][]string{
	Raster: {".png", ".jpg", ".jpeg", ".webp", ".avif", ".gif"},
	Vector: {".svg"},
	Font:   {".ttf", ".otf", ".woff", ".woff2"},
}

// Extensions returns those of a kind of file.
func Extensions(kind Kind) []string { return extensions[kind] }

// KindOf returns the kind of a file, by its name.
func KindOf(file string) Kind {
	ext := strings.ToLower(path.Ext(file))
	for kind, known := range extensions {
		if slices.Contains(known, ext) {
			return Kind(kind)
		}
	}
	return Other
}

// Options is what a library needs.
type Options struct {
	Tree     *site.Tree
	CacheDir string // "" for none
	Jobs     int
	Folder   string // the URL of the hashed files, with its last slash
	// Emit stages data under a hashed form of name, and returns its URL.
	Emit func(name, source string, data []byte) (string, error)
	// Bundle stages a script with all that it imports, and returns its URL.
	Bundle func(file string) (string, error)
}

// Library does each piece of work on a site's media once. It is safe for concurrent use.
type Library struct {
	Options
	encoder *image.Encoder
	reading *semaphore.Weighted // bounds the image files that wait in memory for the encoder
	done    sync.Map            // of func() (T, error)
	staged  sync.Map            // the tokens whose files are made
}

// New returns a library.
func New(options Options) *Library {
	dir := options.CacheDir
	if dir != "" {
		dir = filepath.Join(dir, "images")
	}
	return &Library{Options: options, encoder: image.NewEncoder(dir, options.Jobs), reading: semaphore.NewWeighted(int64(2*options.Jobs + 2))}
}

// maxCached bounds each of the caches of encoded images and converted fonts.
const maxCached = 2 << 30

// Trim keeps the caches on disk within their bounds.
func (l *Library) Trim() {
	for _, kind := range []string{"images", "fonts"} {
		cache.Trim(filepath.Join(l.CacheDir, kind), maxCached)
	}
}

// Forget drops what the library has kept, which includes the errors of work that was
// cut short.
func (l *Library) Forget() {
	l.done.Clear()
	l.staged.Clear()
}

// Once does the work for a key, however often a library is asked for it.
func Once[T any](l *Library, key string, work func() (T, error)) (T, error) {
	get, ok := l.done.Load(key)
	if !ok {
		get, _ = l.done.LoadOrStore(key, sync.OnceValues(work))
	}
	return get.(func() (T, error))()
}

// Remember does some slow work on pictures, unless this build or an earlier one has followed the same recipe.
func (l *Library) Remember(ctx context.Context, recipe string, work func() ([]byte, error)) ([]byte, error) {
	out, err := l.encoder.Remember(ctx, recipe, func() (image.Output, error) {
		data, err := work()
		return image.Output{Data: data}, err
	})
	return out.Data, err
}

// Picture is an image of either kind. Its JSON is the runtime's Picture.
type Picture struct {
	File     string  `json:"file"`
	Format   string  `json:"format"`
	Width    float64 `json:"width"` // zero if an SVG does not say
	Height   float64 `json:"height"`
	Metadata bool    `json:"metadata,omitempty"` // code sees it as data, in the shape that the flavor gives it

	info image.Info
}

// Picture reads an image's size.
func (l *Library) Picture(file string) (Picture, error) {
	return Once(l, "picture "+file, func() (Picture, error) {
		p := Picture{File: file, Format: "svg"}
		if KindOf(file) == Vector {
			s, err := l.svg(file)
			if err == nil {
				p.Width, p.Height = s.Size()
			}
			return p, err
		}
		data, err := l.Tree.Read(file)
		if err == nil {
			p.info, err = image.Probe(file, data)
		}
		p.Format, p.Width, p.Height = p.info.Format, float64(p.info.Width), float64(p.info.Height)
		return p, err
	})
}

func (l *Library) svg(file string) (*svg.SVG, error) {
	return Once(l, "svg "+file, func() (*svg.SVG, error) {
		text, err := l.Tree.Text(file)
		if err != nil {
			return nil, err
		}
		return svg.Parse(file, text)
	})
}

// Inline is an SVG file as markup. Each of its names ends with CopyMark.
type Inline struct {
	Attributes [][2]string `json:"attributes"`
	Inner      string      `json:"inner"`
}

// CopyMark stands for the suffix that tells the copies of an SVG on a page apart.
const CopyMark = "\ue000"

// Inline returns an SVG file as markup, with its names from the table.
func (l *Library) Inline(file string, table *names.Table) (Inline, error) {
	s, err := l.svg(file)
	if err != nil {
		return Inline{}, err
	}
	attributes, inner := s.Inline(func(name string) string { return table.Mint(file, name) + CopyMark })
	return Inline{attributes, inner}, nil
}

// Verbatim returns an SVG file as markup, with its own names.
func (l *Library) Verbatim(file string) (Inline, error) {
	text, err := l.Tree.Text(file)
	attributes, inner := svg.Verbatim(text)
	return Inline{attributes, inner}, err
}

// Copy stages a file as it is.
func (l *Library) Copy(file string) (string, error) {
	return Once(l, "copy "+file, func() (string, error) {
		data, err := l.Tree.Read(file)
		if err != nil {
			return "", err
		}
		return l.Emit(path.Base(file), file, data)
	})
}

// Optimised stages a file that a stylesheet or a link names: an image at its own
// size, and any other as it is.
func (l *Library) Optimised(ctx context.Context, file string) (string, error) {
	if kind := KindOf(file); kind != Raster && kind != Vector {
		return l.Copy(file)
	}
	return l.encode(ctx, Variant{File: file}, l.opener(file))
}

func withExtension(file, ext string) string {
	return strings.TrimSuffix(path.Base(file), path.Ext(file)) + "." + ext
}
