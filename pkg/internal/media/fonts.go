package media

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/font"
)

// Face reads a font's family, weight and style.
func (l *Library) Face(file string) (font.Face, error) {
	return Once(l, "face "+file, func() (font.Face, error) {
		data, err := l.Tree.Read(file)
		if err != nil {
			return font.Face{}, err
		}
		return font.Describe(file, data)
	})
}

// WebFont is a font as a page loads it.
type WebFont struct {
	URL          string
	UnicodeRange string
	Whole        string // if not empty, why it is no subset
}

// Font stages a font, or a subset of it, as WOFF2.
func (l *Library) Font(file string, subset font.Subset) (WebFont, error) {
	return Once(l, fmt.Sprintf("font %q%q", file, subset), func() (WebFont, error) {
		data, err := l.Tree.Read(file)
		if err != nil {
			return WebFont{}, err
		}
		out, err := l.convert(file, data, subset)
		if err != nil {
			return WebFont{}, err
		}
		url, err := l.Emit(withExtension(file, "woff2"), file, out.Data)
		return WebFont{url, out.UnicodeRange, out.Whole}, err
	})
}

// fontRecipe changes when the same font and subset would give other bytes.
const fontRecipe = "1"

// convert keeps its results on disk, since WOFF2 takes seconds for a large font.
func (l *Library) convert(file string, data []byte, subset font.Subset) (font.Output, error) {
	if l.CacheDir == "" {
		return font.Convert(file, data, subset)
	}
	var kept struct {
		font.Output
		Sum [sha256.Size]byte
	}
	sum := func() [sha256.Size]byte {
		return sha256.Sum256(append([]byte(kept.UnicodeRange+kept.Whole), kept.Data...))
	}
	key := sha256.Sum256(fmt.Appendf(nil, "%s%q%x", fontRecipe, subset, sha256.Sum256(data)))
	path := filepath.Join(l.CacheDir, "fonts", fmt.Sprintf("%x", key[:16]))
	if text, err := os.ReadFile(path); err == nil && json.Unmarshal(text, &kept) == nil && kept.Sum == sum() {
		return kept.Output, nil
	}
	var err error
	if kept.Output, err = font.Convert(file, data, subset); err != nil {
		return font.Output{}, err
	}
	kept.Sum = sum()
	// A file that is missing or cut short fails its checksum, and is made again.
	if text, err := json.Marshal(kept); err == nil && os.MkdirAll(filepath.Dir(path), 0o755) == nil {
		_ = os.WriteFile(path, text, 0o644)
	}
	return kept.Output, nil
}

// CSSString quotes a text for a stylesheet, which may stand in a page.
func CSSString(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\a `, "<", `\3c `).Replace(text) + `"`
}
