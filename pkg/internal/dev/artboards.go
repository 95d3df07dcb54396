package dev

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// A Subject is what an artboard can show: a page or a preview.
type Subject struct {
	Frame
	ID      string            `json:"id"` // the same from one view to the next
	File    string            `json:"file"`
	Preview bool              `json:"preview"`
	URLs    map[string]string `json:"urls"` // by language
	// Traits are for a frame of a .pc file, whose ID is only its place in the file. They are its
	// own title and a hash of its markup.
	Traits []string `json:"traits,omitempty"`
}

// Frame is what a preview says of its artboard. Each field may be unset.
type Frame struct {
	Title  string  `json:"title"`
	Width  float64 `json:"width,omitempty"`
	Height float64 `json:"height,omitempty"`
}

// framed is a preview in its module.
type framed struct {
	Frame
	which  any // see render.Request.Preview
	traits []string
}

// framesExport is the export of a preview file that is no preview, but has their frames.
const framesExport = "frames"

// findPreviews returns the modules that have previews, but for those that are left out.
func (r *reading) findPreviews(s *project.Site) []string {
	files, err := s.Tree.List("src", func(folder string) bool { return path.Base(folder) == "node_modules" })
	r.log.Add(err)
	for _, file := range files {
		if route.IsPreview(file) {
			r.previewFiles = append(r.previewFiles, file)
		} else if frames, err := listFrames(s, file); len(frames) > 0 || err != nil { // loading it reports that
			r.previewFiles = append(r.previewFiles, file+"?"+format.Previews)
		}
	}
	return slices.DeleteFunc(slices.Clone(r.previewFiles), func(entry string) bool { return r.faulty[entry] != nil })
}

// planArtboards lists the subjects, and returns an output for each preview in each language.
func (r *reading) planArtboards(ctx context.Context, p *plan.Plan) (outputs []*plan.Output) {
	for _, entry := range r.previewFiles {
		if r.faulty[entry] != nil {
			outputs = append(outputs, r.planFaulty(entry)...)
			continue
		}
		m := p.Graph.Entry(entry)
		var previews []framed
		var err error
		if route.IsPreview(m.File) {
			previews, err = exportedPreviews(ctx, p.Runner, m)
		} else {
			previews, err = listFrames(p.Site, m.File)
		}
		r.log.Add(err)
		if !r.log.Failed() {
			r.lastFrames.Store(entry, previews)
		}
		for _, preview := range previews {
			outputs = append(outputs, r.planPreview(m.File, m, preview)...)
		}
	}
	r.subjects = append(r.subjects, pageSubjects(p)...)
	return outputs
}

// pageSubjects returns each page once, by the first language that has it.
func pageSubjects(p *plan.Plan) (pages []Subject) {
	languages := p.Config.AllLanguages()
	for _, o := range p.Outputs {
		first := slices.IndexFunc(languages, func(lang string) bool { return o.Translations[lang] != "" })
		if o.IsPage() && first >= 0 && languages[first] == o.Lang {
			title := "/" + strings.TrimSuffix(o.File, "index.html")
			pages = append(pages, Subject{Frame: Frame{Title: title}, ID: title, File: p.Tree.Label(o.Origin()), URLs: o.Translations})
		}
	}
	slices.SortFunc(pages, func(a, b Subject) int { return cmp.Compare(a.ID, b.ID) })
	return pages
}

// planPreview adds a subject, and returns its output in each language.
func (r *reading) planPreview(file string, m *graph.Module, preview framed) (outputs []*plan.Output) {
	s := Subject{Frame: preview.Frame, ID: fmt.Sprint(file, "/", preview.which), File: file, Preview: true, URLs: map[string]string{}, Traits: preview.traits}
	routePath := "_kastro/" + s.ID
	for _, lang := range r.config.AllLanguages() {
		at := route.LocateFolder(r.config, routePath, lang)
		s.URLs[lang] = at.URL
		outputs = append(outputs, &plan.Output{
			Location: at, Lang: lang, Source: file, Module: m,
			Route: &route.Route{File: file}, RoutePath: routePath, Translations: s.URLs, Preview: preview.which,
		})
	}
	r.subjects = append(r.subjects, s)
	return outputs
}

// listFrames returns the previews in a file, if its format has any.
func listFrames(s *project.Site, file string) (previews []framed, err error) {
	list := s.Formats.For(file).Frames
	if list == nil {
		return nil, nil
	}
	text, err := s.Tree.Text(file)
	if err != nil {
		return nil, err
	}
	frames, err := list(file, text)
	for i, f := range frames {
		frame := Frame{Title: cmp.Or(f.Title, fmt.Sprint("Frame ", i+1)), Width: f.Width, Height: f.Height}
		previews = append(previews, framed{frame, i, []string{f.Title, fmt.Sprintf("%.4x", cache.KeyOf(f.Markup))}})
	}
	return previews, err
}

// exportedPreviews returns the named exports of a preview file, with their frames.
func exportedPreviews(ctx context.Context, run project.Runner, m *graph.Module) (previews []framed, err error) {
	names := slices.DeleteFunc(slices.Clone(m.Code.Exports), func(name string) bool {
		return name == "default" || name == framesExport || strings.ContainsAny(name, `/\.`)
	})
	frames := map[string]Frame{}
	if slices.Contains(m.Code.Exports, framesExport) {
		frames, err = readFrames(ctx, run, m, names)
	}
	wordStart := regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	for _, name := range names {
		frame := frames[name]
		frame.Title = cmp.Or(frame.Title, wordStart.ReplaceAllString(name, "$1 $2"))
		previews = append(previews, framed{Frame: frame, which: name})
	}
	return previews, err
}

func readFrames(ctx context.Context, run project.Runner, m *graph.Module, names []string) (frames map[string]Frame, err error) {
	value, err := run.Export(ctx, m, framesExport, run.Config.AllLanguages()[0])
	if err != nil {
		return nil, err
	}
	at := m.ExportPosition(framesExport)
	decoder := json.NewDecoder(bytes.NewReader(value))
	decoder.DisallowUnknownFields()
	isNegative := func(f Frame) bool { return f.Width < 0 || f.Height < 0 }
	if decoder.Decode(&frames) != nil || slices.ContainsFunc(slices.Collect(maps.Values(frames)), isNegative) {
		return nil, diag.Errorf(at, "`frames` must give previews a title, or a width or height in pixels").
			WithHint(`Write: export const frames = { Primary: { title: "Main action", width: 320 } };`)
	}
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(frames)) {
		if !slices.Contains(names, name) {
			errs = append(errs, diag.Warningf(at, "this file exports no preview named %s", name).WithHint("Its previews are: %s.", strings.Join(names, ", ")))
		}
	}
	return frames, errors.Join(errs...)
}

// Subjects returns the previews and then the pages of a traced view, and its languages.
func (v *View) Subjects() (subjects []Subject, languages []string) {
	return v.reading.subjects, v.reading.config.AllLanguages()
}
