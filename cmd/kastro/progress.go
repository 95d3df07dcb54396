package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// showProgress keeps one line of a terminal up to date during a long build, and
// returns the function that clears it.
func showProgress(options *kastro.BuildOptions) (done func()) {
	if !takesEscapes(os.Stderr) {
		return func() {}
	}
	const clearLine = "\r\x1b[K"
	var mu sync.Mutex
	next := time.Now().Add(500 * time.Millisecond)
	options.Progress = func(stage string, done, total int) {
		mu.Lock()
		defer mu.Unlock()
		if now := time.Now(); now.After(next) {
			next = now.Add(100 * time.Millisecond)
			fmt.Fprintf(os.Stderr, "%s%s %d of %d\r", clearLine, stage, done, total)
		}
	}
	return func() { fmt.Fprint(os.Stderr, clearLine) }
}

// printProfile writes to standard error, so that it can go with --json.
func printProfile(result *kastro.Result) {
	p := paletteOf(os.Stderr)
	row := func(took time.Duration, name string) {
		fmt.Fprintf(os.Stderr, "%9.1f ms  %s\n", float64(took)/float64(time.Millisecond), name)
	}
	fmt.Fprintln(os.Stderr, "\n"+p.paint(dim, "Time by stage"))
	for _, stage := range result.Stages {
		row(stage.Duration, stage.Name)
	}
	rendered := slices.DeleteFunc(slices.Clone(result.Pages), func(page kastro.Page) bool { return page.Rendering == 0 })
	slices.SortFunc(rendered, func(a, b kastro.Page) int { return int(b.Rendering - a.Rendering) })
	fmt.Fprintln(os.Stderr, "\n"+p.paint(dim, fmt.Sprintf("%s rendered, %d from the cache", plural(len(rendered), "page"), len(result.Pages)-len(rendered))))
	for _, page := range rendered[:min(len(rendered), 2*heaviest)] {
		row(page.Rendering, page.URL)
	}
	printUncached(rendered, p)
}

// printUncached says why some pages will be rendered in the next build too.
func printUncached(pages []kastro.Page, p palette) {
	counts := map[string]int{}
	for _, page := range pages {
		if page.Uncached != "" {
			counts[page.Uncached]++
		}
	}
	if len(counts) == 0 {
		return
	}
	reasons := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	fmt.Fprintln(os.Stderr, "\n"+p.paint(dim, "Rendered in every build, for reading"))
	for _, reason := range reasons[:min(len(reasons), 2*heaviest)] {
		fmt.Fprintf(os.Stderr, "%12s  %s\n", plural(counts[reason], "page"), reason)
	}
}
