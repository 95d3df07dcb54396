package main

import (
	"context"
	"slices"
	"time"
)

// A scenario is one case of the benchmark.
type scenario struct {
	name    string // for -only; two sizes of one case share it
	title   string
	posts   int
	variant string
	tools   []string
	measure measure
}

// A measure takes one sample. It gets the same site in every round.
type measure func(context.Context, *site) (sample, error)

// A sample is what one build cost.
type sample struct {
	wall time.Duration
	peak int64 // resident bytes, or 0 where the system does not say
}

// A target bounds Kastro's result in a scenario, as a multiple of another result.
type target struct {
	of      *scenario
	metric  metric
	against *scenario // if nil, limit is in the metric's own unit
	tool    string
	limit   float64
}

// plan returns the cases for a blog of the given size, and what they should reach.
func plan(posts int) ([]*scenario, []target) {
	var scenarios []*scenario
	add := func(name, title string, posts int, variant string, measure measure, peers ...string) *scenario {
		s := &scenario{name, title, posts, variant, append([]string{"kastro"}, peers...), measure}
		scenarios = append(scenarios, s)
		return s
	}
	var (
		off       = add("off", "cold, `--compress off`", posts, plain, cold("--compress", "off"))
		usual     = add("cold", "cold", posts, plain, cold(), "hugo", "eleventy", "astro")
		edited    = add("edit", "one post's body edited", posts, plain, warm((*site).edit), "hugo")
		unchanged = add("unchanged", "nothing changed", posts, plain, warm(func(*site) error { return nil }), "hugo")
		small     = add("small", "10 pages, cold", 9, plain, cold(), "hugo", "eleventy", "astro")
		large     = add("large", "cold", posts*10, plain, cold())
		fewNewest = add("newest", "cold, newest posts on every page", posts/10, newest, cold())
		allNewest = add("newest", fewNewest.title, posts, newest, cold())
		fewLikes  = add("like", "cold, a live button in every post", posts/10, like, cold())
		allLikes  = add("like", fewLikes.title, posts, like, cold())
		body      = add("serve", "`serve`, a post's body saved", posts, plain, served(saveBody))
		front     = add("serve", "`serve`, front matter saved", posts, plain, served(saveFrontMatter))
		layout    = add("serve", "`serve`, the layout saved", posts, plain, served(saveComponent))
		sheet     = add("serve", "`serve`, the stylesheet saved", posts, plain, served(saveSheet))
	)
	return scenarios, []target{
		{off, wallTime, usual, "hugo", 0.45},
		{usual, wallTime, usual, "hugo", 0.75},
		{usual, wallTime, usual, "astro", 0.2},
		{usual, peakMemory, usual, "hugo", 0.4},
		{edited, wallTime, edited, "hugo", 0.1},
		{unchanged, wallTime, unchanged, "hugo", 0.1},
		{small, wallTime, small, "hugo", 1},
		{large, wallTime, usual, "kastro", 12},
		{large, peakMemory, nil, "", 1.5e9},
		{allNewest, wallTime, fewNewest, "kastro", 12},
		{allLikes, wallTime, fewLikes, "kastro", 12},
		{body, wallTime, nil, "", 0.1},
		{body, wallTime, usual, "hugo", 0.05},
		{front, wallTime, usual, "hugo", 0.05},
		{layout, wallTime, usual, "hugo", 0.05},
		{sheet, wallTime, usual, "hugo", 0.05},
	}
}

// cold builds with no output and no cache.
func cold(flags ...string) measure {
	return func(ctx context.Context, s *site) (sample, error) {
		if err := s.clean(); err != nil {
			return sample{}, err
		}
		return s.build(ctx, flags...)
	}
}

// warm builds in a new process, after an earlier build and a change.
func warm(change func(*site) error) measure {
	return func(ctx context.Context, s *site) (sample, error) {
		if !s.built {
			if _, err := s.build(ctx); err != nil {
				return sample{}, err
			}
		}
		if err := change(s); err != nil {
			return sample{}, err
		}
		return s.build(ctx)
	}
}

// build times one run of the site's tool, and then checks its output.
func (s *site) build(ctx context.Context, flags ...string) (sample, error) {
	cmd := s.tool.command(ctx, s.dir, slices.Concat(s.tool.build, flags)...)
	flushDisks() // or this tool pays for what the last one wrote
	start := time.Now()
	if _, err := execute(cmd); err != nil {
		return sample{}, err
	}
	taken := sample{time.Since(start), peakOf(cmd.ProcessState)}
	s.built = true
	return taken, s.check(ctx)
}
