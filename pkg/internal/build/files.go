package build

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/parallel"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// writePublic adds what the config's host reads, and the rest of public/.
func (w *writer) writePublic(ctx context.Context) error {
	public, err := w.writeHostFiles()
	if err := w.Log.Check(ctx, err); err != nil {
		return err
	}
	return parallel.Each(ctx, w.Jobs, public, func(file string) { w.Log.Add(w.copyPublic(file)) })
}

func (w *writer) copyPublic(file string) error {
	name := site.PublicName(file)
	if !w.Tree.InTheme(file) {
		_, err := w.out.stage.Copy(name, file, w.Tree.Abs(file))
		return err
	}
	data, err := w.Tree.Read(file)
	if err == nil {
		_, err = w.out.stage.Add(name, output.Public, file, data)
	}
	return err
}

// writeHostFiles returns the public files but for those that it has merged with its own.
func (w *writer) writeHostFiles() (public []string, err error) {
	if w.Config.Host == "" {
		return w.Public, nil
	}
	var errs []error
	s := host.Site{Config: w.Config, Own: map[string]host.Source{}}
	public = slices.Clone(w.Public)
	for _, name := range host.Merged(w.Config.Host) {
		if i := slices.Index(public, site.PublicDir+"/"+name); i >= 0 {
			text, err := w.Tree.Text(public[i])
			errs = append(errs, err)
			s.Own[name] = host.Source{File: public[i], Text: text}
			public = slices.Delete(public, i, i+1)
		}
	}
	for _, r := range w.Redirects {
		r.To, _, _ = w.Links.Resolve(r.To, w.Config.Base) // adds the base, as for a link
		s.Redirects = append(s.Redirects, r)
	}
	s.Files = w.fileSizes(public)
	for file, text := range host.Write(s, w.Log) {
		_, err := w.out.stage.Add(file, output.Page, "the setting `host`", []byte(text))
		errs = append(errs, err)
	}
	return public, errors.Join(errs...)
}

// fileSizes lists the output, with the public files that are yet to be copied.
func (w *writer) fileSizes(public []string) map[string]int64 {
	sizes := map[string]int64{}
	for file := range w.out.assets.Range {
		sizes[file.(string)] = w.out.stage.Content(file.(string)).Size
	}
	for _, pg := range w.all {
		if !pg.Answer.Empty {
			sizes[pg.File] = w.out.stage.Content(pg.File).Size
		}
	}
	for _, file := range w.SiteFiles {
		sizes[file.Name] = 0
	}
	for _, file := range public {
		name := site.PublicName(file)
		sizes[name] = 0 // a built-in theme's, which is small
		if info, err := os.Stat(w.Tree.Abs(file)); err == nil {
			sizes[name] = info.Size()
		}
	}
	return sizes
}

func (w *writer) writeSiteFiles(context.Context) error {
	var indexed []*plan.Output
	for _, pg := range w.all {
		if !pg.IsEndpoint() && !pg.NoIndex {
			indexed = append(indexed, pg.Output)
		}
	}
	var errs []error
	for _, planned := range w.SiteFiles {
		for file, data := range planned.Make(indexed) {
			_, err := w.out.stage.Add(file, output.Page, "the setting `site`", w.MinifyFile(file, data))
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}
