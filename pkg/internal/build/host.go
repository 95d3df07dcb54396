package build

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// dropStandIns leaves out the pages of the redirects that the host has rules for. Links to
// them stay valid, since the link checker has its list by now.
func (b *build) dropStandIns(context.Context) error {
	b.report.Moved = map[string]string{}
	for _, r := range b.redirects {
		if to, _, _ := b.checker.Resolve(r.to, b.config.Base); !b.StandIns && host.ReplacesStandIn(b.config, to) {
			b.report.Moved[r.file] = to
		}
	}
	b.dropJobs(func(j *job) bool { return j.route == nil && b.report.Moved[j.File] != "" })
	return nil
}

// writeHostFiles adds what the config's host reads. It runs before public/ is copied,
// and takes from that the files that it merges with its own.
func (b *build) writeHostFiles(context.Context) error {
	if b.config.Host == "" {
		return nil
	}
	var errs []error
	s := host.Site{Config: b.config, Own: map[string]host.Source{}}
	for _, name := range host.Merged(b.config.Host) {
		if i := slices.Index(b.public, publicDir+"/"+name); i >= 0 {
			text, err := b.tree.Text(b.public[i])
			s.Own[name], errs = host.Source{File: b.public[i], Text: text}, append(errs, err)
			b.public = slices.Delete(b.public, i, i+1)
		}
	}
	for _, r := range b.report.Redirects {
		r.To, _, _ = b.checker.Resolve(r.To, b.config.Base) // adds the base, as for a link
		s.Redirects = append(s.Redirects, r)
	}
	s.Files = b.fileSizes()
	for file, text := range host.Write(s, &b.log) {
		_, err := b.stage.Add(file, output.Page, "the setting `host`", []byte(text))
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// fileSizes lists the output, with the public files that are yet to be copied.
func (b *build) fileSizes() map[string]int64 {
	sizes := map[string]int64{}
	for file := range b.hashed.Range {
		sizes[file.(string)] = b.stage.Content(file.(string)).Size
	}
	for _, j := range b.jobs {
		if !j.answer.Empty {
			sizes[j.File] = b.stage.Content(j.File).Size
		}
	}
	for _, file := range b.siteFiles {
		sizes[file] = 0
	}
	for _, file := range b.public {
		name := publicName(file)
		sizes[name] = 0 // a built-in theme's, which is small
		if info, err := os.Stat(b.tree.Abs(file)); err == nil {
			sizes[name] = info.Size()
		}
	}
	return sizes
}
