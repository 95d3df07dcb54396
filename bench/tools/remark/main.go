// Command remark times cold builds of a blog that has three plugins for its Markdown, in
// Kastro and in Astro. Run it in the repository's root, after npm ci in internal/markdowntest
// and in internal/astrotest:
//
//	go run ./bench/tools/remark
//
// The blog is the bare one of bench/speed. Astro builds it as an Astro project, and Kastro
// builds both that project and the same blog as a Kastro site.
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
	"strconv"
	"strings"
	"time"
)

func main() {
	posts := flag.Int("posts", 1000, "how many posts the blog has")
	runs := flag.Int("runs", 1, "how often each build is timed")
	set := flag.String("plugins", "headings", "the set of plugins: headings, syntax or words")
	keep := flag.Bool("keep", false, "leave the sites in place, and print their folder")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *posts, max(1, *runs), *set, *keep)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// A trial is one tool on one site.
type trial struct {
	name, dir string
	command   []string
	wall, cpu []time.Duration
}

func run(ctx context.Context, posts, runs int, setName string, keep bool) (err error) {
	set, ok := sets[setName]
	if !ok {
		return fmt.Errorf("there is no set of plugins named %q: see -help", setName)
	}
	astro, err := filepath.EvalSymlinks("internal/astrotest/node_modules")
	if err != nil {
		return errors.New("run this in the repository's root, after npm ci in internal/astrotest")
	}
	// A project finds Astro by looking upwards. Vite does not take links to it.
	work, err := filepath.Abs(filepath.Join(astro, "../.work/remark-"+strconv.Itoa(os.Getpid())))
	if err != nil {
		return err
	}
	if keep {
		fmt.Println(work)
	} else {
		defer func() { err = errors.Join(err, os.RemoveAll(work)) }()
	}
	program, site, project := filepath.Join(work, "kastro"), filepath.Join(work, "site"), filepath.Join(work, "project")
	if err := errors.Join(command(ctx, "go", "build", "-o", program, "./cmd/kastro"), generate(ctx, site, project, posts, set)); err != nil {
		return err
	}
	packages := filepath.Join(work, "../../node_modules")
	node, err := exec.LookPath(filepath.Join(packages, ".bin/node"))
	if err != nil {
		node = "node"
	}
	trials := []*trial{
		{name: "Astro", dir: project, command: []string{node, filepath.Join(packages, "astro/bin/astro.mjs"), "build", "--silent"}},
		{name: "Kastro, the Astro project", dir: project, command: []string{program, "build"}},
		{name: "Kastro, as a Kastro site", dir: site, command: []string{program, "build"}},
	}
	for range runs {
		for _, t := range trials {
			if err := errors.Join(t.build(ctx), check(t.dir, posts, set)); err != nil {
				return fmt.Errorf("%s: %w", t.name, err)
			}
		}
	}
	fmt.Printf("%d posts with %s; the median of %d runs\n\n| | Wall | CPU | Wall, of Astro's |\n|---|--:|--:|--:|\n", posts, set.names, runs)
	for _, t := range trials {
		fmt.Printf("| %s | %.1f s | %.1f s | %.2f |\n", t.name, median(t.wall), median(t.cpu), median(t.wall)/median(trials[0].wall))
	}
	return nil
}

func (t *trial) build(ctx context.Context) error {
	for _, kept := range []string{"dist", ".kastro", ".astro", "node_modules/.astro", "node_modules/.vite"} {
		if err := os.RemoveAll(filepath.Join(t.dir, kept)); err != nil {
			return err
		}
	}
	cmd := exec.CommandContext(ctx, t.command[0], t.command[1:]...)
	cmd.Dir = t.dir
	cmd.Env = append(cmd.Environ(), "ASTRO_TELEMETRY_DISABLED=1", "ASTRO_DISABLE_UPDATE_CHECK=true", "DO_NOT_TRACK=1")
	start := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	t.wall, t.cpu = append(t.wall, time.Since(start)), append(t.cpu, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	return nil
}

// check makes sure that every post has been through the plugins.
func check(dir string, posts int, set pluginSet) error {
	pages, _ := filepath.Glob(filepath.Join(dir, "dist/blog/*/index.html")) // the pattern is valid
	if len(pages) != posts {
		return fmt.Errorf("there are %d pages for %d posts", len(pages), posts)
	}
	for _, page := range pages {
		if html, err := os.ReadFile(page); err != nil || !strings.Contains(string(html), set.mark) {
			return errors.Join(err, fmt.Errorf("%s lacks %q", page, set.mark))
		}
	}
	return nil
}

func median(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
}

func command(ctx context.Context, name string, args ...string) error {
	if out, err := exec.CommandContext(ctx, name, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s %v: %w\n%s", name, args, err, out)
	}
	return nil
}
