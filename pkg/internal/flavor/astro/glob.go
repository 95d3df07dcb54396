package astro

import (
	"encoding/json"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/sync/errgroup"
	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// foundFile is a file for one of Astro's loaders.
type foundFile struct {
	Name     string          `json:"name"` // its path from the base
	File     string          `json:"file"`
	ID       string          `json:"id"`                 // the default one
	Data     json.RawMessage `json:"data,omitempty"`     // absent if it is not content
	Document int             `json:"document,omitempty"` // the index of its entry, if it has a body
	MDX      bool            `json:"mdx,omitempty"`
}

type globOptions struct {
	Base     string
	Patterns []string
}

// glob reads the files that the options of a glob loader name.
func glob(l *collection.Library, o globOptions) ([]foundFile, error) {
	base := config.InSite(o.Base)
	names, err := match(l, base, o.Patterns)
	found, documents, errs := make([]foundFile, len(names)), make([]*collection.Entry, len(names)), make([]error, len(names))
	var group errgroup.Group
	group.SetLimit(l.Jobs)
	for i, name := range names {
		id := strings.TrimSuffix(collection.Slugify(norm.NFC.String(strings.TrimSuffix(name, path.Ext(name)))), "/index")
		found[i] = foundFile{Name: name, File: path.Join(base, name), ID: id}
		group.Go(func() error {
			documents[i], errs[i] = readFound(l, &found[i])
			return nil
		})
	}
	_ = group.Wait() // each has its own error
	for i, e := range documents {
		if e != nil {
			e = l.Adopt(e)
			found[i].Data, found[i].Document, found[i].MDX = e.Data, e.Index, e.Format == collection.MDX
		}
	}
	return found, errors.Join(append(errs, err)...)
}

func readFound(l *collection.Library, f *foundFile) (document *collection.Entry, err error) {
	switch format, ok := collection.FormatOf(f.File); {
	case !ok || path.Ext(f.File) == ".csv":
		return nil, nil
	case format == collection.Data:
		f.Data, err = readData(l, f.File)
		return nil, err
	}
	return l.Read(f.File)
}

// readData reads a data file.
func readData(l *collection.Library, file string) (json.RawMessage, error) {
	text, err := l.Tree.Text(file)
	if err != nil {
		return nil, err
	}
	return content.ParsePlainData(file, text)
}

var (
	choice  = regexp.MustCompile(`@?\(([^()]*)\)`)
	extglob = regexp.MustCompile(`(^|[^\\])[!?*+]\(`)
)

// match returns the files under a folder that some patterns name, but for images and fonts.
func match(l *collection.Library, base string, patterns []string) (names []string, err error) {
	var wanted, unwanted []string
	for _, given := range patterns {
		pattern, negated := strings.CutPrefix(given, "!")
		pattern = choice.ReplaceAllStringFunc(strings.TrimPrefix(pattern, "./"), func(group string) string {
			if !strings.Contains(group, "|") && group[0] != '@' {
				return group // a folder such as (drafts)
			}
			return "{" + strings.ReplaceAll(strings.Trim(group, "@()"), "|", ",") + "}"
		})
		switch {
		case extglob.MatchString(given) || !doublestar.ValidatePattern(pattern):
			return nil, diag.Errorf(diag.Position{}, "Kastro cannot read the pattern %q", given).
				WithHint(`It has *, **, ?, [a-z] and {a,b}. To leave files out, give a list: ["**/*.md", "!drafts/**"].`)
		case strings.HasPrefix(pattern, "/") || strings.HasPrefix(pattern, "../"):
			return nil, diag.Errorf(diag.Position{}, "the pattern %q leads out of its base", given).WithHint("Set `base` to the folder, and start the pattern there.")
		case negated:
			unwanted = append(unwanted, pattern, pattern+"/**")
		default:
			wanted = append(wanted, pattern)
		}
	}
	for _, pattern := range wanted {
		dir, rest := doublestar.SplitPattern(pattern)
		dir, hidden := path.Join(base, dir), strings.Contains("/"+rest, "/.")
		files, err := l.Tree.List(dir, func(folder string) bool {
			return folder != dir && (folder == "dist" || path.Base(folder) == "node_modules" || path.Base(folder)[0] == '.' && !hidden)
		})
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			name := strings.TrimPrefix(file, base+"/")
			matches := func(pattern string) bool { return doublestar.MatchUnvalidated(pattern, name) }
			if matches(pattern) && !slices.ContainsFunc(unwanted, matches) && media.KindOf(file) == media.Other && (hidden || path.Base(file)[0] != '.') {
				names = append(names, name)
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names))), nil
}
