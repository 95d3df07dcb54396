// Command images times Kastro and sharp as each resizes the same generated photos
// to WebP and to AVIF, with its own defaults. It prints a Markdown table. It needs
// Node and npm, and installs sharp in the user's cache folder:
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
	"time"
)

type options struct {
	photos, runs int
	source       int // the width of a photo
	width        int // the width to resize to
}

// A tool converts every photo in a site, and leaves the results under out.
type tool struct {
	name    string
	convert func(ctx context.Context, site, out, format string, o options) error
}

func main() {
	var o options
	flag.IntVar(&o.photos, "photos", 12, "how many photos to convert")
	flag.IntVar(&o.runs, "runs", 3, "how many runs to take the median of")
	flag.IntVar(&o.source, "source", 3000, "the width of the photos, which are 3:2")
	flag.IntVar(&o.width, "width", 800, "the width to resize to")
	flag.Parse()
	if err := run(o); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(o options) (err error) {
	if o.photos < 1 || o.runs < 1 || o.width < 2 || o.source <= o.width {
		return errors.New("-photos, -runs and -width must be positive, and -source larger than -width")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	sharp, err := installSharp(ctx)
	if err != nil {
		return err
	}
	site, err := os.MkdirTemp("", "kastro-images")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(site)) }()
	return compare(ctx, os.Stdout, site, []tool{{"Kastro", build}, sharp}, o)
}

func compare(ctx context.Context, w io.Writer, site string, tools []tool, o options) error {
	if err := writePhotos(site, o); err != nil {
		return err
	}
	report := fmt.Sprintf("%d JPEG photos, from %d to %d pixels wide, on %d cores; the median of %d runs.\n"+
		"Each of sharp's runs starts Node. Only the first of Kastro's starts the codec.\n\n"+
		"| Format | Tool | First run | Median | Bytes for each photo |\n|---|---|--:|--:|--:|\n",
		o.photos, o.source, o.width, runtime.GOMAXPROCS(0), o.runs)
	for _, format := range []string{"webp", "avif"} {
		times, sizes := make([][]time.Duration, len(tools)), make([]int64, len(tools))
		// The tools take turns, so that a busy spell slows both.
		for range o.runs {
			for i, t := range tools {
				elapsed, size, err := t.measure(ctx, site, format, o)
				if err != nil {
					return fmt.Errorf("%s, %s: %w", t.name, format, err)
				}
				times[i], sizes[i] = append(times[i], elapsed), size
			}
		}
		for i, t := range tools {
			median := slices.Sorted(slices.Values(times[i]))[o.runs/2]
			report += fmt.Sprintf("| %s | %s | %.2f s | %.2f s | %d |\n", format, t.name, times[i][0].Seconds(), median.Seconds(), sizes[i]/int64(o.photos))
		}
	}
	_, err := io.WriteString(w, report)
	return err
}

// measure runs a tool once, and checks that it wrote a file for each photo.
func (t tool) measure(ctx context.Context, site, format string, o options) (elapsed time.Duration, size int64, err error) {
	out := filepath.Join(site, "dist")
	if err := os.RemoveAll(out); err != nil {
		return 0, 0, err
	}
	start := time.Now()
	if err := t.convert(ctx, site, out, format, o); err != nil {
		return 0, 0, err
	}
	elapsed = time.Since(start)
	files := 0
	err = filepath.Walk(out, func(path string, info os.FileInfo, err error) error {
		if err == nil && filepath.Ext(path) == "."+format {
			files, size = files+1, size+info.Size()
		}
		return err
	})
	if err == nil && files != o.photos {
		err = fmt.Errorf("it wrote %d files for %d photos", files, o.photos)
	}
	return elapsed, size, err
}
