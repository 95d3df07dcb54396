// Command images has Kastro and Astro build the same blog of large photos and screenshots. It
// prints a Markdown table of their times, the bytes of their images, and how like the sources those
// are. Run it at the root of the repository, after `npm ci` in internal/astrotest:
//
//	go run ./bench/images
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

type options struct {
	photos, screenshots int
	width               int    // of each
	from                string // a folder of pictures to take in their place
	runs                int
	cases               string
}

func main() {
	var o options
	flag.IntVar(&o.photos, "photos", 8, "how many photos to make")
	flag.IntVar(&o.screenshots, "screenshots", 4, "how many screenshots to make")
	flag.IntVar(&o.width, "width", 3000, "their width; they are 3:2")
	flag.StringVar(&o.from, "from", "", "a folder of JPEG and PNG files to use in their place")
	flag.IntVar(&o.runs, "runs", 3, "how many runs to take the median of")
	flag.StringVar(&o.cases, "cases", "blog,srcset", "the cases to run, of blog, srcset and avif")
	flag.Parse()
	if err := run(o); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(o options) (err error) {
	if o.photos < 0 || o.screenshots < 0 || o.runs < 1 || o.width < 64 {
		return errors.New("-photos and -screenshots cannot be negative, -runs must be positive, and -width at least 64")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	packages, err := filepath.EvalSymlinks(filepath.Join("internal", "astrotest", "node_modules"))
	if err != nil {
		return fmt.Errorf("run npm ci in internal/astrotest, and then this at the root of the repository: %w", err)
	}
	if packages, err = filepath.Abs(packages); err != nil {
		return err
	}
	// The site finds Astro by looking upwards.
	work := filepath.Join(filepath.Dir(packages), ".work")
	if err := os.MkdirAll(work, 0o777); err != nil {
		return err
	}
	if work, err = os.MkdirTemp(work, "images"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(work)) }()
	kastro, err := compileKastro(ctx, work)
	if err != nil {
		return err
	}
	return compare(ctx, os.Stdout, filepath.Join(work, "site"), []tool{kastro, astro(packages, work)}, o)
}

func compare(ctx context.Context, w io.Writer, site string, tools []tool, o options) error {
	pictures, err := writePictures(site, o)
	if err != nil {
		return err
	}
	report := fmt.Sprintf("%d pictures, on %d cores; the median of %d cold builds.\n\n"+
		"| Case | Tool | Time | CPU | Photos | SSIM | Screenshots | SSIM |\n|---|---|--:|--:|--:|--:|--:|--:|\n",
		len(pictures), runtime.GOMAXPROCS(0), o.runs)
	for name := range strings.SplitSeq(o.cases, ",") {
		c, ok := cases[name]
		if !ok {
			return fmt.Errorf("there is no case named %q", name)
		}
		if err := c.write(site, pictures); err != nil {
			return err
		}
		walls, cpus := make([][]time.Duration, len(tools)), make([][]time.Duration, len(tools))
		// The tools take turns, so that a busy spell slows both.
		for range o.runs {
			for i, t := range tools {
				wall, cpu, err := t.build(ctx, site)
				if err != nil {
					return err
				}
				walls[i], cpus[i] = append(walls[i], wall), append(cpus[i], cpu)
			}
		}
		results, err := judge(site, tools, pictures)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for i, t := range tools {
			report += fmt.Sprintf("| %s | %s | %.2f s | %.2f s | %s | %s |\n", name, t.name, median(walls[i]), median(cpus[i]), results[i].photos, results[i].screenshots)
		}
	}
	_, err = io.WriteString(w, report)
	return err
}

func median(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
}
