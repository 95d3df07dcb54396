package main

import (
	"context"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A measure takes one sample. It gets the same site in every round.
type measure func(context.Context, *site) (sample, error)

// A sample is what one build cost. A number that is not known is 0.
type sample struct {
	wall  time.Duration
	cpu   time.Duration // in the program and in the kernel
	peak  int64         // resident bytes
	bytes int64         // of all files in the output
	pages int
}

// cold builds with no output and no cache. The flags are for Kastro.
func cold(flags ...string) measure {
	return func(ctx context.Context, s *site) (sample, error) {
		if err := s.clean(); err != nil {
			return sample{}, err
		}
		if s.tool.name != "kastro" {
			return s.build(ctx)
		}
		return s.build(ctx, flags...)
	}
}

// firstRun is cold for a user whose cache folder lacks Kastro's compiled runtime too.
func firstRun(ctx context.Context, s *site) (sample, error) {
	empty := s.file(".kastro/user") // which is cleaned with the rest
	s.env = []string{"XDG_CACHE_HOME=" + empty, "LocalAppData=" + empty, "HOME=" + empty}
	return cold()(ctx, s)
}

// edited builds in a new process, after an earlier build and an edit to one post.
func edited(ctx context.Context, s *site) (sample, error) {
	if !s.built {
		if _, err := s.build(ctx); err != nil {
			return sample{}, err
		}
	}
	if err := s.edit(); err != nil {
		return sample{}, err
	}
	return s.build(ctx)
}

// build times one run of the site's tool, and then checks its output.
func (s *site) build(ctx context.Context, flags ...string) (sample, error) {
	cmd := s.tool.command(ctx, s.dir, slices.Concat(s.tool.build, flags)...)
	cmd.Env = append(cmd.Env, s.env...)
	flushDisks() // or this tool pays for what the last one wrote
	start := time.Now()
	if _, err := execute(cmd); err != nil {
		return sample{}, err
	}
	state := cmd.ProcessState
	taken := sample{wall: time.Since(start), cpu: state.UserTime() + state.SystemTime(), peak: peakOf(state)}
	s.built = true
	if err := s.check(ctx); err != nil {
		return sample{}, err
	}
	err := s.weigh(&taken)
	return taken, err
}

// weigh counts the pages and the bytes of the output.
func (s *site) weigh(taken *sample) error {
	return filepath.WalkDir(s.file(output), func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		taken.bytes += info.Size()
		if strings.HasSuffix(name, ".html") {
			taken.pages++
		}
		return nil
	})
}
