package media

import (
	"context"
	"encoding/base32"
	"encoding/json"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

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
	if v.Crop != (image.Crop{}) {
		fields = append(fields, v.Crop)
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
	ok = err == nil && json.Unmarshal(data, &[]any{&v.File, &v.Width, &v.Height, &v.Format, &v.Quality, &v.Crop}) == nil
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

func (l *Library) encode(ctx context.Context, v Variant) (string, error) {
	return Once(l, v.token(), func() (string, error) {
		if v.Format == Original {
			return l.Copy(v.File)
		}
		name, data, err := l.optimise(ctx, v)
		if err != nil {
			return "", err
		}
		return l.Emit(name, v.File, data)
	})
}

// optimise returns a variant's bytes, and a name for them. A file that is no image stays as it is.
func (l *Library) optimise(ctx context.Context, v Variant) (name string, data []byte, err error) {
	if KindOf(v.File) == Vector {
		s, err := l.svg(v.File)
		if err != nil {
			return "", nil, err
		}
		return withExtension(v.File, "svg"), s.File(), nil
	}
	data, err = l.Tree.Read(v.File)
	if err != nil || KindOf(v.File) != Raster || v.Format == Original {
		return path.Base(v.File), data, err
	}
	out, err := l.encoder.Encode(ctx, v.File, data, v.Variant)
	return withExtension(v.File, strings.Replace(out.Format, "jpeg", "jpg", 1)), out.Data, err
}

// Resolve encodes the variants whose tokens are in a text, and returns the file name
// for each token.
func (l *Library) Resolve(ctx context.Context, text string) (map[string]string, error) {
	if !strings.Contains(text, tokenStart) {
		return nil, nil
	}
	tokens := slices.Compact(slices.Sorted(slices.Values(token.FindAllString(text, -1))))
	urls, errs := make([]string, len(tokens)), make([]error, len(tokens))
	var group errgroup.Group
	group.SetLimit(l.Jobs)
	for i, found := range tokens {
		if v, ok := ParseToken(found); ok {
			group.Go(func() error {
				urls[i], errs[i] = l.encode(ctx, v)
				return ctx.Err()
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	resolved := map[string]string{}
	for i, url := range urls {
		if url != "" {
			resolved[tokens[i]] = path.Base(url)
		}
	}
	return resolved, errors.Join(errs...)
}

// EncodeAhead has the variants in a text encoded but not staged, until the context ends.
// Whoever needs one reports what is wrong with it.
func (l *Library) EncodeAhead(ctx context.Context, text string) {
	for _, found := range token.FindAllString(text, -1) {
		if v, _ := ParseToken(found); ctx.Err() == nil && KindOf(v.File) == Raster && v.Format != Original {
			if data, err := l.Tree.Read(v.File); err == nil {
				_, _ = l.encoder.Encode(context.WithoutCancel(ctx), v.File, data, v.Variant)
			}
		}
	}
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
