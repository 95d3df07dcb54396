package collection

import (
	"encoding/json"
	"errors"
	"path"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// imageField matches a JSON string that may be the path of an image, and what precedes it.
var imageField = regexp.MustCompile(`(?i)[:,\[]"[^"\\:/][^"\\:]*\.(png|jpe?g|webp|avif|gif|svg)"[,\]}]`)

// FindImages turns the fields of each entry that are paths of images beside it into
// those images. A path that starts with a dot must lead to one.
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
			name := string(rest[start+1 : end-1])
			file, field := path.Join(path.Dir(e.File), name), rest[start:end]
			if (l.Tree.Has(file) || l.Tree.InTheme(file)) && !strings.HasPrefix(file, "../") {
				picture, err := l.Media.Picture(file)
				field, _ = json.Marshal(map[string]any{"\x00": "image", "value": picture}) // strings and numbers
				errs = append(errs, err)
			} else if strings.HasPrefix(name, ".") {
				text, _ := l.Tree.Text(e.File) // it was read a moment ago
				errs = append(errs, diag.Errorf(diag.At(e.File, text, strings.Index(text, name)), "cannot find the image %s", name).
					WithHint("The path starts at this file's folder. For a file in public/, start it with /."))
			}
			out, rest = append(append(out, rest[:start]...), field...), rest[end:]
		}
		e.Data = append(out, rest...)
	}
	return errors.Join(errs...)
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
