package media

import (
	"context"
	"encoding/base32"
	"encoding/json"
	"errors"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image"
)

// Encoding takes long, and a file's URL depends on its bytes. So a page renders with
// a token in each image's URL, and all its images are then encoded at once.

// Variant is one file to make of an image.
type Variant struct {
	File string
	image.Variant
}

// Original is the format of a variant that is the file itself.
const Original = "original"

const (
	tokenStart = "kastro-image-"
	tokenEnd   = "-url"
)

var (
	token    = regexp.MustCompile(tokenStart + "([0-9A-V]+)" + tokenEnd)
	tokenSet = base32.HexEncoding.WithPadding(base32.NoPadding)
)

// URL returns a variant's URL, with a token for its file name. The folder is the real
// one, so that code which adds the base or escapes the URL does right.
func (l *Library) URL(v Variant) string { return l.Folder + v.token() }

// token holds the whole variant, in characters that no escaping changes.
func (v Variant) token() string {
	fields := []any{v.File, v.Width, v.Height, v.Format, v.Quality}
	if v.Crop != (image.Crop{}) || v.Strict {
		fields = append(fields, v.Crop, v.Strict)
	}
	data, _ := json.Marshal(fields) // strings and numbers
	return tokenStart + tokenSet.EncodeToString(data) + tokenEnd
}

// ParseToken returns the variant whose token a text holds.
func ParseToken(text string) (v Variant, ok bool) {
	match := token.FindStringSubmatch(text)
	if match == nil {
		return v, false
	}
	data, err := tokenSet.DecodeString(match[1])
	ok = err == nil && json.Unmarshal(data, &[]any{&v.File, &v.Width, &v.Height, &v.Format, &v.Quality, &v.Crop, &v.Strict}) == nil
	return v, ok && (KindOf(v.File) == Raster || KindOf(v.File) == Vector)
}

// Size returns the size in pixels that a variant will have.
func (l *Library) Size(v Variant) (width, height float64, err error) {
	p, err := l.Picture(v.File)
	if err != nil || KindOf(v.File) == Vector {
		return p.Width, p.Height, err
	}
	w, h := p.info.Size(v.Variant)
	return float64(w), float64(h), nil
}

// An opener reads an image file when the first of its variants needs that.
type opener func() (*image.File, error)

func (l *Library) opener(file string) opener {
	return sync.OnceValues(func() (*image.File, error) {
		data, err := l.Tree.Read(file)
		if err != nil {
			return nil, err
		}
		return image.Open(file, data)
	})
}

func (l *Library) encode(ctx context.Context, v Variant, open opener) (string, error) {
	return Once(l, v.token(), func() (string, error) {
		if v.Format == Original {
			return l.Copy(v.File)
		}
		name, data, err := l.optimise(ctx, v, open)
		if err != nil {
			return "", err
		}
		return l.Emit(name, v.File, data)
	})
}

// optimise returns a variant's bytes, and a name for them. A file that is no image stays as it is.
func (l *Library) optimise(ctx context.Context, v Variant, open opener) (name string, data []byte, err error) {
	if KindOf(v.File) == Vector {
		s, err := l.svg(v.File)
		if err != nil {
			return "", nil, err
		}
		return withExtension(v.File, "svg"), s.File(), nil
	}
	if KindOf(v.File) != Raster || v.Format == Original {
		data, err = l.Tree.Read(v.File)
		return path.Base(v.File), data, err
	}
	file, err := open()
	if err != nil {
		return "", nil, err
	}
	out, err := l.encoder.Encode(ctx, file, v.Variant)
	return withExtension(v.File, strings.Replace(out.Format, "jpeg", "jpg", 1)), out.Data, err
}

// Resolve encodes the variants whose tokens are in a text, and returns the file name
// for each token. If it has to wait for any, it first calls waits, unless that is nil.
func (l *Library) Resolve(ctx context.Context, text string, waits func()) (map[string]string, error) {
	if !strings.Contains(text, tokenStart) {
		return nil, nil
	}
	resolved := map[string]string{}
	var missing []string
	for _, found := range slices.Compact(slices.Sorted(slices.Values(token.FindAllString(text, -1)))) {
		if name, ok := l.staged.Load(found); ok {
			resolved[found] = name.(string)
		} else {
			missing = append(missing, found)
		}
	}
	if len(missing) > 0 && waits != nil {
		waits()
	}
	urls, errs := make([]string, len(missing)), make([]error, len(missing))
	l.eachVariant(ctx, missing, func(i int, v Variant, open opener) { urls[i], errs[i] = l.encode(ctx, v, open) })
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for i, url := range urls {
		if url != "" {
			resolved[missing[i]] = path.Base(url)
			l.staged.Store(missing[i], path.Base(url))
		}
	}
	return resolved, errors.Join(errs...)
}

// eachVariant does some work for each token. It starts all those of a file at once, so that they
// share its reading and its decoding.
func (l *Library) eachVariant(ctx context.Context, tokens []string, work func(i int, v Variant, open opener)) {
	variants, byFile := make([]Variant, len(tokens)), map[string][]int{}
	for i, found := range tokens {
		if v, ok := ParseToken(found); ok {
			variants[i], byFile[v.File] = v, append(byFile[v.File], i)
		}
	}
	var files sync.WaitGroup
	defer files.Wait()
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		if l.reading.Acquire(ctx, 1) != nil {
			return
		}
		files.Go(func() {
			defer l.reading.Release(1)
			var all sync.WaitGroup
			open := l.opener(file)
			for _, i := range byFile[file] {
				all.Go(func() { work(i, variants[i], open) })
			}
			all.Wait()
		})
	}
}

// EncodeAhead has the variants in a text encoded but not staged. It starts none after the context
// ends. Whoever needs one reports what is wrong with it.
func (l *Library) EncodeAhead(ctx context.Context, text string) {
	l.eachVariant(ctx, token.FindAllString(text, -1), func(_ int, v Variant, open opener) {
		_, _, _ = l.optimise(context.WithoutCancel(ctx), v, open)
	})
}

// Replace puts the names from Resolve into a text.
func Replace(text string, resolved map[string]string) string {
	if !strings.Contains(text, tokenStart) {
		return text
	}
	return token.ReplaceAllStringFunc(text, func(found string) string {
		if url, ok := resolved[found]; ok {
			return url
		}
		return found
	})
}
