// Command speed generates sites, builds them with Kastro and with Hugo in turn, checks
// the pages, and prints a Markdown table of time, memory and size. Run it inside the
// repository, with hugo and npm on the PATH:
//
//	go run ./bench/speed -hugo hugo,/opt/newer/hugo
//	go run ./bench/speed -posts 2000 -only blog,docs,kastro
//	go run ./bench/speed -only bare,kastro,eleventy,astro
//	go run ./bench/speed -generate my-site -only related -posts 500
//
// Eleventy and Astro are kept in kastro-speed, in the user's cache folder. The sites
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
	"syscall"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	posts := flag.Int("posts", 10_000, "how many posts the bare blog has; the other sites follow from it")
	runs := flag.Int("runs", 3, "how often each build is timed")
	only := flag.String("only", "", "run only these cases and tools, a `list` from "+strings.Join(knownNames(), ","))
	hugos := flag.String("hugo", "hugo", "a `list` of Hugo programs; each case is compared with the fastest")
	dir := flag.String("generate", "", "write the site of the case in -only, with -posts posts, into `DIR`, and time nothing")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	chosen, err := parseSelection(list(*only))
	switch {
	case err != nil:
		return err
	case flag.NArg() > 0:
		return fmt.Errorf("unexpected argument %q: see -help", flag.Arg(0))
	case *dir != "" && *posts >= 2: // the menu links to two posts
		return generate(ctx, *dir, *posts, chosen)
	case *posts < 100 || *runs < 1:
		return errors.New("-posts must be 100 or more (2 with -generate), and -runs 1 or more")
	}
	trials := chosen.trials(plan(*posts), allTools(list(*hugos)...))
	if len(trials) == 0 {
		return errors.New("none of the tools in -only takes part in its cases")
	}
	return benchmark(ctx, trials, *runs)
}

func list(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' })
}

// generate writes one site: by default the bare blog, for Kastro.
func generate(ctx context.Context, dir string, posts int, chosen selection) error {
	if len(chosen.cases) > 1 || len(chosen.tools) > 1 {
		return errors.New("-generate writes one site: name at most one case and one tool in -only")
	}
	name, tool := append(chosen.cases, "bare")[0], append(chosen.tools, "kastro")[0]
	for _, s := range plan(posts) {
		for _, t := range allTools("hugo") {
			if s.name == name && t.name == tool && s.builtBy(t) {
				return (&site{design: s.design, dir: dir, tool: t, posts: posts}).generate(ctx)
			}
		}
	}
	return fmt.Errorf("the case %s has no site for %s", name, tool)
}

func benchmark(ctx context.Context, trials []*trial, runs int) (err error) {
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
			if err := t.run(ctx, trials); err != nil {
				return fmt.Errorf("case %s: %w", t.name, err)
			}
			fmt.Fprintf(os.Stderr, "run %d of %d: %s\n", round, runs, t.progress())
		}
	}
	fmt.Printf("%s\n%s", table(trials), conditions(runs, tools))
	return nil
}
