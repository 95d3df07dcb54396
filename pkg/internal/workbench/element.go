package workbench

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/dev"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
)

// element is what the sources say of a selected element.
type element struct {
	Excerpt *excerpt        `json:"excerpt,omitempty"`
	Rules   map[string]rule `json:"rules"`
}

type excerpt struct {
	File  string   `json:"file"`
	First int      `json:"first"`
	Lines []string `json:"lines"`
}

type rule struct {
	Within       []string      `json:"within"`
	File         string        `json:"file"`
	Line         int           `json:"line"`
	Declarations []declaration `json:"declarations"`
}

type declaration struct {
	Property  string `json:"property"`
	Value     string `json:"value"`
	Important bool   `json:"important"`
	Place     string `json:"place"`            // which for a mixin is not the rule's
	Stamp     string `json:"stamp,omitempty"`  // of its file, if it can be changed
	Locked    string `json:"locked,omitempty"` // or else why not
}

// element describes the place ?file and ?line, and each ?rule that the site still has.
func (wb *Workbench) element(r *http.Request) (any, error) {
	v := wb.traced(r.Context())
	if v == nil {
		return nil, errStopping
	}
	query, found := r.URL.Query(), element{Rules: map[string]rule{}}
	if v.Failed {
		return found, nil
	}
	remote := checkLocal(r)
	if line, err := strconv.Atoi(query.Get("line")); err == nil && remote == nil {
		found.Excerpt = excerptOf(v, query.Get("file"), line)
	}
	files := sources{Tree: v.Tree()}
	for _, id := range query["rule"] {
		run, ok := v.Run(id)
		if !ok {
			continue
		}
		described := rule{File: v.Tree().Label(run.Place.File), Line: run.Place.Position().Line}
		for _, prelude := range run.Within {
			if run.Generated {
				prelude = paperclip.Readable(prelude)
			}
			described.Within = append(described.Within, prelude)
		}
		for _, d := range run.Declarations {
			shown := declaration{Property: d.Property, Value: d.Value, Important: d.Important}
			at := d.Place.Position()
			shown.Place = fmt.Sprint(v.Tree().Label(at.File), ":", at.Line)
			if at, err := files.locate(d); remote != nil {
				shown.Locked = remote.Error()
			} else if err != nil {
				shown.Locked = err.Error()
			} else {
				shown.Stamp = at.stamp
			}
			described.Declarations = append(described.Declarations, shown)
		}
		found.Rules[id] = described
	}
	return found, nil
}

// use is one of the places in the site's CSS that a declaration in a file has.
type use struct {
	Rule string `json:"rule"`
	Nth  int    `json:"nth"` // among that rule's declarations of the property
}

// uses lists the rules that change with the declaration at ?index in a ?rule. A mixin is in
// each rule that includes it, and a .pc file has one sheet for pages and one for previews.
func (wb *Workbench) uses(r *http.Request) (any, error) {
	v := wb.traced(r.Context())
	if v == nil {
		return nil, errStopping
	}
	found := []use{}
	run, _ := v.Run(r.URL.Query().Get("rule"))
	index, err := strconv.Atoi(r.URL.Query().Get("index"))
	if err != nil || index < 0 || index >= len(run.Declarations) {
		return found, nil
	}
	wanted := run.Declarations[index]
	for id, other := range v.Runs {
		nth := 0
		for _, d := range other.Declarations {
			if d.Place.File == wanted.Place.File && d.Place.Offset == wanted.Place.Offset {
				found = append(found, use{id, nth})
			}
			if strings.EqualFold(d.Property, wanted.Property) {
				nth++
			}
		}
	}
	return found, nil
}

// excerptOf returns the lines around one of the site's code. No other file is read.
func excerptOf(v *dev.View, file string, line int) *excerpt {
	const around, longest = 2, 400
	if !v.HasCode(file) {
		return nil
	}
	text, err := v.Tree().Text(file)
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	if err != nil || line < 1 || line > len(lines) {
		return nil
	}
	e := &excerpt{File: v.Tree().Label(file), First: max(line-around, 1)}
	for _, text := range lines[e.First-1 : min(line+around, len(lines))] {
		e.Lines = append(e.Lines, strings.ToValidUTF8(text[:min(len(text), longest)], ""))
	}
	return e
}

// sources reads the files that values stand in, each once.
type sources struct {
	*site.Tree
	read map[string]*source
}

type source struct {
	file, text, stamp string
	err               error
}

// A spot is where a value stands in a file as that is now.
type spot struct {
	*source
	start, end int
}

func stampOf(file, text string) string { return fmt.Sprintf("%x", cache.KeyOf(file, text)) }

func (s *sources) open(file string) *source {
	if s.read[file] != nil {
		return s.read[file]
	}
	src := &source{file: file, err: s.Writable(file)}
	if src.err == nil {
		src.text, src.err = s.Text(file)
	}
	if s.read == nil {
		s.read = map[string]*source{}
	}
	src.stamp, s.read[file] = stampOf(file, src.text), src
	return src
}

// locate finds a value in its file, or says why it cannot be changed. It trusts no map
// from generated CSS: the file must have that very property and value at the place.
func (s *sources) locate(d style.Declaration) (spot, error) {
	src, start := s.open(d.Place.File), min(d.Place.Offset, len(d.Place.Text))
	before, hasColon := strings.CutSuffix(trimGap(d.Place.Text[:start]), ":")
	switch {
	case src.err != nil:
		return spot{}, src.err
	case d.Computed:
		return spot{}, errors.New("code computes the value")
	case !hasColon || !strings.HasSuffix(trimGap(before), d.Property) || !strings.HasPrefix(d.Place.Text[start:], d.Value):
		return spot{}, errors.New("the file spells the value in another way")
	case src.text != d.Place.Text:
		return spot{}, site.ErrChanged
	}
	return spot{src, start, start + len(d.Value)}, nil
}

// trimGap cuts the white space and comments that CSS ends with.
func trimGap(css string) string {
	for {
		css = strings.TrimRight(css, " \t\n\f")
		if !strings.HasSuffix(css, "*/") || !strings.Contains(css, "/*") {
			return css
		}
		css = css[:strings.LastIndex(css, "/*")]
	}
}
