package tailwind

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

// A sourceRule is an @source of Tailwind 4, or an item in the content of Tailwind 3.
type sourceRule struct {
	Base    string // a path as tools know it
	Pattern string
	Negated bool
}

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	// What programs write is scanned only if a rule starts inside it, or names it.
	skippedFolders = setOf(`node_modules .git .hg .jj .svn .kastro .kastro-host .kastro-stage .astro .next .svelte-kit .turbo .vercel .netlify
		.wrangler .parcel-cache .pnpm-store .yarn .venv venv __pycache__`)
	// These are left out of a whole folder, but not of a pattern that matches them.
	skippedFiles      = setOf(`package-lock.json pnpm-lock.yaml .gitignore .env`)
	skippedExtensions = setOf(`.scss .sass .less .styl .lock .lockb .log
		.png .jpg .jpeg .gif .webp .avif .ico .icns .bmp .tif .tiff .heic .psd .ai .raw .woff .woff2 .ttf .ttc .otf .eot
		.mp3 .mp4 .m4a .m4v .mov .avi .mkv .webm .ogg .oga .ogv .wav .flac .aac .pdf .epub .doc .docx .xls .xlsx .ppt .pptx
		.zip .gz .br .tgz .tar .bz2 .xz .7z .rar .jar .dmg .iso .wasm .node .exe .dll .so .bin .dat .db .sqlite .sqlite3 .geojson .glb`)

	extglob = regexp.MustCompile(`[@+]?\(([^()|]+(?:\|[^()|]+)+)\)`)
)

// list returns the files that a request is for, sorted.
func (s *scanner) list(r request) []string {
	files := map[string]bool{}
	rules := r.Sources
	isVersion4 := r.Mode == "candidates"
	if !isVersion4 { // there, it is not the last rule that counts
		rules = slices.SortedStableFunc(slices.Values(rules), func(a, b sourceRule) int {
			return map[bool]int{true: 1}[a.Negated] - map[bool]int{true: 1}[b.Negated]
		})
	}
	for _, rule := range rules {
		pattern := extglob.ReplaceAllStringFunc(rule.Pattern, func(group string) string {
			return "{" + strings.ReplaceAll(strings.Trim(group, "@+()"), "|", ",") + "}"
		})
		start := tool.File(rule.Base)
		if path.IsAbs(pattern) {
			start, pattern = ".", tool.File(pattern)
		}
		// A name such as [slug].astro is no pattern if there is such a file.
		base, rest := doublestar.SplitPattern(path.Clean(pattern))
		base = path.Join(start, base)
		if info, err := os.Stat(s.Tree.Abs(path.Join(start, pattern))); err == nil && info.IsDir() {
			base, rest = path.Join(start, pattern), "**/*"
		} else if err == nil || !strings.ContainsAny(pattern, "*?[{") {
			file := path.Join(start, pattern)
			if files[file] = true; rule.Negated {
				delete(files, file)
			}
			continue
		}
		if rule.Negated {
			maps.DeleteFunc(files, func(file string, _ bool) bool {
				name, ok := within(base, file)
				return ok && (doublestar.MatchUnvalidated(rest, name) || doublestar.MatchUnvalidated(rest+"/**", name))
			})
			continue
		}
		w := walk{scanner: s, base: base, pattern: rest, whole: isVersion4 && rest == "**/*", hidden: isVersion4, files: files}
		w.start()
	}
	return slices.Sorted(maps.Keys(files))
}

// within returns the name of a file from a folder that holds it.
func within(folder, file string) (string, bool) {
	if folder == "." {
		return file, !strings.HasPrefix(file, "../")
	}
	return strings.CutPrefix(file, folder+"/")
}

// A walk finds the files of one rule.
type walk struct {
	*scanner
	base, pattern string
	whole         bool // it takes all of a folder, but for what git ignores and what is no source
	hidden        bool // it takes names that start with a dot
	files         map[string]bool
}

func (w *walk) start() {
	var ignored gitignore
	if w.hidden {
		ignored = gitignoreAbove(w.Tree, w.base)
	}
	if observer := w.Tree.Observer; observer != nil && w.base != "." {
		observer.Folder(w.base)
	}
	w.folder(w.base, ignored, nil)
	if w.withTheme {
		for _, file := range w.Tree.ThemeSources() {
			if name, ok := within(w.base, file); ok && w.takes(name) {
				w.files[file] = true
			}
		}
	}
}

func (w *walk) takes(name string) bool {
	base := path.Base(name)
	if w.whole {
		return !skippedFiles[base] && !strings.HasPrefix(base, ".env.") && !skippedExtensions[strings.ToLower(path.Ext(base))]
	}
	return doublestar.MatchUnvalidated(w.pattern, name)
}

// folder visits a folder. links has the targets of the symbolic links that led to it.
func (w *walk) folder(folder string, ignored gitignore, links []string) {
	entries, _ := os.ReadDir(w.Tree.Abs(folder)) // one that cannot be read has no classes
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == name })
	}
	// The classes in an earlier build's output would stay for ever.
	if folder != w.base && has(output.ManifestName) {
		return
	}
	if w.hidden && has(".gitignore") {
		ignored = ignored.with(w.Tree, folder)
	}
	if observer := w.Tree.Observer; observer != nil && w.base == "." && folder != "." && !strings.Contains(folder, "/") {
		observer.Folder(folder)
	}
	for _, entry := range entries {
		file, isFolder, links := path.Join(folder, entry.Name()), entry.IsDir(), links
		name, _ := within(w.base, file)
		isNamed := func() bool { return strings.Contains("/"+w.pattern+"/", "/"+entry.Name()+"/") }
		if site.IsLitter(entry.Name()) || (skippedFolders[entry.Name()] || !w.hidden && entry.Name()[0] == '.') && !isNamed() {
			continue
		}
		if entry.Type()&fs.ModeSymlink != 0 {
			target, _ := filepath.EvalSymlinks(w.Tree.Abs(file))
			info, err := os.Stat(target)
			if err != nil || slices.Contains(links, target) || strings.HasPrefix(w.Tree.Abs(file), target+string(filepath.Separator)) {
				continue
			}
			isFolder, links = info.IsDir(), append(slices.Clip(links), target)
		}
		switch {
		case !isFolder:
			if w.takes(name) && (!w.whole || !ignored.has(w.Tree.Abs(file), false)) {
				w.files[file] = true
			}
		case file == "dist" || file == w.Config.OutDir || ignored.has(w.Tree.Abs(file), true):
		case strings.Contains(w.pattern, "**") || strings.Count(name, "/") < strings.Count(w.pattern, "/"):
			w.folder(file, ignored, links)
		}
	}
}
