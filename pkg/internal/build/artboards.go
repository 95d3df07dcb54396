package build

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
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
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

// findPreviews returns the entries of the graph that have previews, if the build wants any.
func (b *build) findPreviews() (entries []string) {
	if !b.variant().previews {
		return nil
	}
	files, err := b.tree.List("src", func(folder string) bool { return path.Base(folder) == "node_modules" })
	b.log.Add(err)
	for _, file := range files {
		if route.IsPreview(file) {
			entries = append(entries, file)
		} else if paperclip.IsFile(file) {
			if frames, err := b.paperclipFrames(file); len(frames) > 0 || err != nil { // loading it reports that
				entries = append(entries, file+"?"+paperclip.Previews)
			}
		}
	}
	b.preview.previewFiles = entries
	return slices.DeleteFunc(slices.Clone(entries), func(entry string) bool { return b.preview.faulty[entry] != nil })
}

// planArtboards lists the subjects, and makes a job of each preview in each language.
func (b *build) planArtboards(ctx context.Context) error {
	p := b.preview
	if !p.previews {
		return nil
	}
	var pages []Subject
	for _, j := range b.jobs {
		first := slices.IndexFunc(b.languages(), func(lang string) bool { return j.translations[lang] != "" })
		if j.route != nil && !j.isEndpoint() && first >= 0 && b.languages()[first] == j.Lang {
			title := "/" + strings.TrimSuffix(j.File, "index.html")
			pages = append(pages, Subject{Frame: Frame{Title: title}, ID: title, File: b.tree.Label(j.origin()), URLs: j.translations})
		}
	}
	slices.SortFunc(pages, func(a, b Subject) int { return cmp.Compare(a.ID, b.ID) })
	for _, entry := range p.previewFiles {
		if p.faulty[entry] != nil {
			b.planFaulty(entry)
			continue
		}
		m := b.graph.Entry(entry)
		var previews []framed
		var err error
		if paperclip.IsFile(m.File) {
			previews, err = b.paperclipFrames(m.File)
		} else {
			previews, err = b.exportedPreviews(ctx, m)
		}
		if b.log.Add(err); !b.log.Failed() {
			p.lastFrames.Store(entry, previews)
		}
		for _, preview := range previews {
			b.jobs = append(b.jobs, b.planPreview(m.File, m, preview)...)
		}
	}
	p.subjects = append(p.subjects, pages...)
	return nil
}

// planPreview adds a subject, and returns its job in each language.
func (b *build) planPreview(file string, m *graph.Module, preview framed) (jobs []*job) {
	s := Subject{Frame: preview.Frame, ID: fmt.Sprint(file, "/", preview.which), File: file, Preview: true, URLs: map[string]string{}, Traits: preview.traits}
	for _, lang := range b.languages() {
		routePath := "_kastro/" + s.ID
		at := route.Locate(b.config, routePath, lang)
		s.URLs[lang], b.files[at.File] = at.URL, true
		jobs = append(jobs, &job{
			Page:  &graph.Page{URL: at.URL, File: at.File, Lang: lang, Source: file, Module: m},
			route: &route.Route{File: file}, routePath: routePath, translations: s.URLs, shows: preview.which,
		})
	}
	b.preview.subjects = append(b.preview.subjects, s)
	return jobs
}

func (b *build) paperclipFrames(file string) (previews []framed, err error) {
	text, err := b.tree.Text(file)
	if err != nil {
		return nil, err
	}
	frames, err := paperclip.Frames(file, text)
	for i, f := range frames {
		frame := Frame{Title: cmp.Or(f.Title, fmt.Sprint("Frame ", i+1)), Width: *cmp.Or(f.Width, new(0.0)), Height: *cmp.Or(f.Height, new(0.0))}
		previews = append(previews, framed{frame, i, []string{f.Title, fmt.Sprintf("%.4x", cache.KeyOf(f.Markup))}})
	}
	return previews, err
}

// exportedPreviews returns the named exports of a preview file, with their frames.
func (b *build) exportedPreviews(ctx context.Context, m *graph.Module) (previews []framed, err error) {
	names := slices.DeleteFunc(slices.Clone(m.Code.Exports), func(name string) bool {
		return name == "default" || name == framesExport || strings.ContainsAny(name, `/\.`)
	})
	frames := map[string]Frame{}
	if slices.Contains(m.Code.Exports, framesExport) {
		frames, err = b.readFrames(ctx, m, names)
	}
	wordStart := regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	for _, name := range names {
		frame := frames[name]
		frame.Title = cmp.Or(frame.Title, wordStart.ReplaceAllString(name, "$1 $2"))
		previews = append(previews, framed{Frame: frame, which: name})
	}
	return previews, err
}

func (b *build) readFrames(ctx context.Context, m *graph.Module, names []string) (frames map[string]Frame, err error) {
	request := b.request(m, b.languages()[0])
	result, err := b.evaluate(ctx, framesExport, request, func() (render.Result, error) { return b.renderer.Export(ctx, request, framesExport) })
	if err != nil {
		return nil, err
	}
	at := exportPosition(m, framesExport)
	decoder := json.NewDecoder(bytes.NewReader(result.Value))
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
	return v.build.preview.subjects, v.build.languages()
}
