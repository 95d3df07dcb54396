// Command tailwind measures what Tailwind 4 adds to a build, and how soon kastro serve shows
// a class that has just been saved. Run it in the repository's root, after npm ci in
// internal/styletest:
//
//	go run ./bench/tools/tailwind
//
// The site is the bare blog of bench/speed with a panel of utility classes in its layout. Its
// twin has the CSS that Tailwind made as a plain file, so both write the same pages.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"time"
)

func main() {
	posts := flag.Int("posts", 1000, "how many posts the blog has")
	runs := flag.Int("runs", 5, "how often each thing is timed")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *posts, max(1, *runs))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(ctx context.Context, posts, runs int) (err error) {
	work, err := os.MkdirTemp("", "kastro-tailwind")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(work)) }()
	program := filepath.Join(work, "kastro")
	if err := command(ctx, "go", "build", "-o", program, "./cmd/kastro"); err != nil {
		return err
	}
	with, without := site{program, filepath.Join(work, "tailwind")}, site{program, filepath.Join(work, "plain")}
	if err := generate(ctx, with, without, posts); err != nil {
		return err
	}

	fmt.Printf("%d posts and %d classes; the median of %d runs\n\n| | Plain CSS | Tailwind 4 | Added |\n|---|--:|--:|--:|\n", posts, len(classes()), runs)
	for _, row := range []struct {
		name  string
		build func(site, context.Context) (time.Duration, error)
	}{{"cold build", site.coldBuild}, {"build after an edit to a post", site.buildAfterEdit}} {
		var times [2][]time.Duration
		for range runs {
			for i, s := range []site{without, with} {
				took, err := row.build(s, ctx)
				if err != nil {
					return err
				}
				times[i] = append(times[i], took)
			}
		}
		plain, tailwind := median(times[0]), median(times[1])
		fmt.Printf("| %s | %d ms | %d ms | %d ms |\n", row.name, plain, tailwind, tailwind-plain)
	}
	for _, change := range saves {
		var times [2]int64
		for i, s := range []site{without, with} {
			took, err := s.timeSaves(ctx, change, runs, s == with)
			if err != nil {
				return err
			}
			times[i] = median(took)
		}
		fmt.Printf("| %s | %d ms | %d ms | %d ms |\n", change.name, times[0], times[1], times[1]-times[0])
	}
	return nil
}

func median(times []time.Duration) int64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Milliseconds()
}

func command(ctx context.Context, name string, args ...string) error {
	if out, err := exec.CommandContext(ctx, name, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s %v: %w\n%s", name, args, err, out)
	}
	return nil
}
