package compiler

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

type importOf struct{ Specifier, From string }

type imported struct {
	Path string `json:"path"`
	Text string `json:"text"`
}

// readImport answers the question "sheet", with nil if there is no such file.
func (j *job) readImport(i importOf) (*imported, error) {
	file, ok := Find(j.Context, j.sheet.Lang, i.Specifier, tool.File(i.From), j.LoadPaths...)
	if !ok {
		return nil, nil
	}
	text, err := j.Tree.Text(file)
	return &imported{tool.Path(file), j.rebase(text, file)}, err
}

// Find returns the file that a stylesheet in a language imports. It looks beside the sheet,
// in some more folders, and then among the aliases and packages.
func Find(c *format.Context, lang, specifier, from string, folders ...string) (string, bool) {
	folders = append([]string{path.Dir(from)}, folders...)
	if strings.HasPrefix(specifier, "/") {
		folders = []string{".", "public"}
	}
	names := spellings(lang, specifier)
	for _, folder := range folders {
		for _, name := range names {
			if file := path.Join(folder, name); c.Tree.Has(file) || c.Tree.InTheme(file) {
				return file, true
			}
		}
	}
	if strings.HasPrefix(specifier, ".") || strings.HasPrefix(specifier, "/") {
		return "", false
	}
	// Sheets that were written for webpack have a ~ before the name of a package.
	if rest, ok := strings.CutPrefix(specifier, "~"); ok && !strings.HasPrefix(rest, "/") {
		specifier = rest
	}
	names = spellings(lang, specifier)
	if isPackage.MatchString(specifier) {
		names = append([]string{specifier}, names...)
	}
	for _, name := range append(names, specifier) {
		if file, ok := c.Resolver.ResolveSheetIn(lang, name, from); ok {
			return file, true
		}
	}
	return "", false
}

var isPackage = regexp.MustCompile(`^(@[^/]+/)?[^/@~]+$`)

// spellings returns the names that a path may stand for in a language.
func spellings(lang, name string) (names []string) {
	extensions := map[string][]string{"": {".css"}, "scss": {".scss", ".sass", ".css"}, "sass": {".scss", ".sass", ".css"}, "less": {".less", ".css"}}[lang]
	if slices.Contains(extensions, path.Ext(name)) || lang != "scss" && lang != "sass" && path.Ext(name) != "" {
		names = []string{name}
	}
	for _, stem := range []string{name, name + "/index"} {
		for _, ext := range extensions {
			names = append(names, stem+ext)
		}
	}
	if lang != "scss" && lang != "sass" {
		return names
	}
	var withPartials []string
	for _, name := range names {
		folder, base := path.Split(name)
		withPartials = append(withPartials, name, folder+"_"+base)
	}
	return withPartials
}

var (
	relativeURL = regexp.MustCompile(`(?:\burl\(\s*["']?|image-set\(\s*["']|x\s*,\s*["'])([^"'()?#\s/:][^"'()?#:\n]*)`)
	// Sass and Less leave these for Kastro to follow.
	importOfCSS = regexp.MustCompile(`@import\s+["']([^"'/:][^"':\n]*\.css)["']`)
)

// rebase makes the paths in an imported file start at the folder of the sheet that it will
// become a part of. A path that leads to no file stays: it may be a package's, or be computed.
func (j *job) rebase(text, file string) string {
	folder, err := filepath.Rel(j.Tree.Abs(path.Dir(j.sheet.File)), j.Tree.Abs(path.Dir(file)))
	if err != nil || folder == "." {
		return text
	}
	rebase := func(pattern *regexp.Regexp) {
		text = pattern.ReplaceAllStringFunc(text, func(match string) string {
			at := pattern.FindStringSubmatchIndex(match)
			name := strings.TrimSpace(match[at[2]:at[3]])
			if beside := path.Join(path.Dir(file), strings.ReplaceAll(name, "%20", " ")); !j.Tree.Has(beside) && !j.Tree.InTheme(beside) {
				return match
			}
			return match[:at[2]] + "./" + path.Join(strings.ReplaceAll(filepath.ToSlash(folder), " ", "%20"), name) + match[at[3]:]
		})
	}
	if strings.Contains(text, "url(") || strings.Contains(text, "image-set(") {
		rebase(relativeURL)
	}
	if j.sheet.Lang != "" && strings.Contains(text, ".css") {
		rebase(importOfCSS)
	}
	return text
}

// hoistImports copies to the top each @import that a tool has left, and blanks it where it
// was: what stood before it may have become rules. It also returns the way from an offset in
// the result to one in the text.
func hoistImports(text string) (string, func(int) int) {
	var head strings.Builder
	var starts []int // of each copy, and of its original
	body := []byte(text)
	start, isLate, afterRule := -1, false, false
	if strings.Contains(text, "@import") {
		for t := range css.Scan(text) {
			switch {
			case t.Kind == css.AtKeyword && t.Keyword() == "import":
				start, isLate = t.Start, isLate || afterRule
			case t.Kind == css.LeftBrace:
				start, afterRule = -1, true
			case t.Kind == css.Semicolon && start >= 0:
				starts = append(starts, head.Len(), start)
				head.WriteString(text[start:t.End])
				copy(body[start:], strings.Repeat(" ", t.End-start))
				start = -1
			}
		}
	}
	if !isLate {
		return text, func(offset int) int { return offset }
	}
	return head.String() + string(body), func(offset int) int {
		for i := len(starts) - 2; offset < head.Len(); i -= 2 {
			if starts[i] <= offset {
				return starts[i+1] + offset - starts[i]
			}
		}
		return offset - head.Len()
	}
}
