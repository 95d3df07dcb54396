package collection

import (
	"bytes"
	"encoding/json"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// imageField matches a JSON value that is a string, and may be the path of an image.
// An escaped quote follows a backslash, so the first quote is not one.
var imageField = regexp.MustCompile(`(?i)[:,\[]"(?:[^"\\:/]|\\u)(?:[^"\\:]|\\u)*\.(png|jpe?g|webp|avif|gif|svg)"[,\]}]`)

// FindImages turns the fields of each entry that are paths of images beside it into
// those images. A path that starts with ./ or ../ must lead to one.
func (l *Library) FindImages() error {
	var errs []error
	for _, e := range l.entries {
		if !hasImageName(e.Data) {
			continue
		}
		var out []byte
		rest := []byte(e.Data)
		for match := imageField.FindIndex(rest); match != nil; match = imageField.FindIndex(rest) {
			start, end := match[0]+1, match[1]-1
			field := rest[start:end]
			var name string
			if !isProse(rest[:start]) && json.Unmarshal(field, &name) == nil {
				picture, err := l.findImage(e, name)
				errs = append(errs, err)
				if picture.File != "" {
					field, _ = json.Marshal(map[string]any{"\x00": "image", "value": picture}) // strings and numbers
				}
			}
			out, rest = append(append(out, rest[:start]...), field...), rest[end:]
		}
		e.Data = append(out, rest...)
	}
	return errors.Join(errs...)
}

// isProse reports whether JSON ends with the key of a field that is text, whatever it says.
func isProse(before []byte) bool {
	return slices.ContainsFunc([]string{`"title":`, `"description":`, `"alt":`, `"id":`, `"slug":`}, func(key string) bool {
		return bytes.HasSuffix(before, []byte(key))
	})
}

// findImage returns the image that a field names, if it names one.
func (l *Library) findImage(e *Entry, name string) (media.Picture, error) {
	if file, ok := l.Spelled(path.Join(path.Dir(e.File), name)); ok && !strings.HasPrefix(file, "../") {
		return l.Media.Picture(file)
	}
	if !strings.HasPrefix(name, "./") && !strings.HasPrefix(name, "../") {
		return media.Picture{}, nil
	}
	text, _ := l.Tree.Text(e.File) // it was read a moment ago
	return media.Picture{}, diag.Errorf(diag.At(e.File, text, max(0, strings.Index(text, name))), "cannot find the image %s", name).WithHint(ImageHint)
}

// hasImageName is a quick test, which spares most entries the pattern.
func hasImageName(data []byte) bool {
	for i, c := range data {
		if c == '.' && i+1 < len(data) && strings.IndexByte("pjwags", data[i+1]|0x20) >= 0 {
			return true
		}
	}
	return false
}

// ImageHint is the hint for an image that is missing.
const ImageHint = "The path starts at this file's folder. For a file in public/, start it with /."
