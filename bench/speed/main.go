// Command speed generates one blog for Kastro, Hugo, Eleventy and Astro, builds it
// with each in turn, checks the pages, and prints Markdown tables of time and memory.
// A missed target is reported, and is not a failure. Run it inside the repository,
// with hugo and npm on the PATH:
//
//	go run ./bench/speed
//	go run ./bench/speed -posts 2000 -runs 3 -only off,cold,kastro,hugo
//	go run ./bench/speed -generate blog -variant newest
//
// The npm packages are kept in kastro-speed, in the user's cache folder. The sites
// are built there too, and removed at the end.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	scenarios, _ := plan(0)
	posts := flag.Int("posts", 10_000, "how many posts the blog has; the large case has ten times as many")
	runs := flag.Int("runs", 5, "how often each build is timed")
	only := flag.String("only", "", "run only these cases and tools, a `list` from "+strings.Join(slices.Concat(caseNames(scenarios), toolNames()), ","))
	dir := flag.String("generate", "", "write Kastro's site into `DIR`, and time nothing")
	variant := flag.String("variant", plain, "the site for -generate: plain, newest or like")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	switch {
	case flag.NArg() > 0:
		return fmt.Errorf("unexpected argument %q: see -help", flag.Arg(0))
	case !slices.Contains([]string{plain, newest, like}, *variant):
		return fmt.Errorf("-variant must be plain, newest or like, and not %q", *variant)
	case *dir != "" && *posts >= 2: // the menu links to two posts
		return (&site{dir: *dir, tool: kastroTool(), variant: *variant, posts: *posts}).generate(ctx)
	case *posts < 20 || *runs < 1:
		return errors.New("-posts must be 20 or more (2 with -generate), and -runs 1 or more")
	case *variant != plain:
		return errors.New("-variant goes with -generate: to time a variant, name it in -only")
	}
	return benchmark(ctx, *posts, *runs, strings.FieldsFunc(*only, func(r rune) bool { return r == ',' || r == ' ' }))
}

// A trial is one tool in one scenario, with a site of its own.
type trial struct {
	*scenario
	site    *site
	samples []sample
}

func benchmark(ctx context.Context, posts, runs int, only []string) (err error) {
	scenarios, targets := plan(posts)
	trials, err := choose(scenarios, only)
	if err != nil {
		return err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return err
	}
	cache = filepath.Join(cache, "kastro-speed")
	if err := os.MkdirAll(cache, 0o755); err != nil {
		return err
	}
	// Inside the cache, a site finds the npm packages by looking upwards.
	work, err := os.MkdirTemp(cache, "run")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(work)) }()

	var tools []*tool
	for i, t := range trials {
		if !slices.Contains(tools, t.site.tool) {
			tools = append(tools, t.site.tool)
			if err := t.site.tool.prepare(ctx, cache, work); err != nil {
				return err
			}
		}
		t.site.dir = filepath.Join(work, strconv.Itoa(i))
		if err := t.site.generate(ctx); err != nil {
			return err
		}
	}
	// Taking turns spreads a slow spell of the machine over all the tools.
	for round := 1; round <= runs; round++ {
		for _, t := range trials {
			taken, err := t.measure(ctx, t.site)
			if err != nil {
				return fmt.Errorf("case %s: %w", t.name, err)
			}
			t.samples = append(t.samples, taken)
			fmt.Fprintf(os.Stderr, "run %d of %d: %-9s %6d posts  %-8s %8s %8s\n", round, runs, t.name, t.posts, t.site.tool.name,
				wallTime.format(wallTime.of(taken)), peakMemory.format(peakMemory.of(taken)))
		}
	}
	fmt.Printf("%s\n%s\n%s", resultsTable(trials), targetsTable(trials, targets), conditions(runs, tools))
	return nil
}

// choose returns the trials that only names. If it names no case, it means them all,
// and so with tools.
func choose(scenarios []*scenario, only []string) ([]*trial, error) {
	known := slices.Concat(caseNames(scenarios), toolNames())
	for _, name := range only {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("-only knows %s, and not %q", strings.Join(known, ","), name)
		}
	}
	wanted := func(name string, kind []string) bool {
		return slices.Contains(only, name) || !slices.ContainsFunc(kind, func(other string) bool { return slices.Contains(only, other) })
	}
	var trials []*trial
	tools := allTools()
	for _, s := range scenarios {
		for _, t := range tools {
			if slices.Contains(s.tools, t.name) && wanted(s.name, caseNames(scenarios)) && wanted(t.name, toolNames()) {
				trials = append(trials, &trial{scenario: s, site: &site{tool: t, variant: s.variant, posts: s.posts}})
			}
		}
	}
	if len(trials) == 0 {
		return nil, errors.New("none of the tools in -only takes part in its cases")
	}
	return trials, nil
}

func caseNames(scenarios []*scenario) (names []string) {
	for _, s := range scenarios {
		names = append(names, s.name)
	}
	return slices.Compact(names)
}

func toolNames() (names []string) {
	for _, t := range allTools() {
		names = append(names, t.name)
	}
	return names
}
