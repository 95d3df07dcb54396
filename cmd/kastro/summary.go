package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"time"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const heaviest = 5

func printSummary(result *kastro.Result) {
	p := paletteOf(os.Stdout)
	out := result.Out
	if cwd, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(cwd, out); err == nil && filepath.IsLocal(relative) {
			out = relative
		}
	}
	files := result.Files
	fmt.Printf("%s in %s into %s %s\n", p.paint(green, "Built "+plural(len(result.Pages), "page")), result.Duration.Round(time.Millisecond), out,
		p.paint(dim, fmt.Sprintf("(%d written, %d unchanged, %d removed)", files.Written, files.Unchanged, files.Removed)))

	weight := func(page kastro.Page) int { return page.HTML.Wire + page.CSS.Wire + page.JS.Wire }
	var pages []kastro.Page // the heaviest so far
	for _, page := range result.Pages {
		place := sort.Search(len(pages), func(i int) bool { return weight(pages[i]) < weight(page) })
		if place < heaviest {
			pages = slices.Insert(pages[:min(len(pages), heaviest-1)], place, page)
		}
	}
	const row = "%9s %9s %9s %9s  %s"
	fmt.Println("\n" + p.paint(dim, fmt.Sprintf(row, "HTML", "CSS", "JS", "total", "on the wire, heaviest first")))
	for _, page := range pages {
		fmt.Printf(row+"\n", size(page.HTML.Wire), size(page.CSS.Wire), size(page.JS.Wire), size(weight(page)), page.URL)
	}
}

func size(bytes int) string {
	switch {
	case bytes < 1000:
		return fmt.Sprintf("%d B", bytes)
	case bytes < 1000_000:
		return fmt.Sprintf("%.1f kB", float64(bytes)/1000)
	}
	return fmt.Sprintf("%.1f MB", float64(bytes)/1000_000)
}

func printExplanation(dir string, e *kastro.Explanation) {
	p := paletteOf(os.Stdout)
	if len(e.Components) == 0 && e.Page.JS.Raw == 0 {
		fmt.Printf("%s has no script: nothing on it binds a handler or acts on the browser.\n", p.paint(bold, e.Page.URL))
	} else {
		fmt.Printf("%s has %s of script (%s on the wire), for %s.\n", p.paint(bold, e.Page.URL),
			size(e.Page.JS.Raw), size(e.Page.JS.Wire), plural(len(e.Components), "live component"))
	}
	for _, c := range e.Components {
		fmt.Printf("\n%s %s\n  adds %s; %s on its own\n", p.paint(bold, c.Name), p.paint(dim, where(dir, c.Position)), size(c.Adds), size(c.Alone))
		for _, reason := range c.Reasons {
			times := ""
			if reason.Count > 1 {
				times = fmt.Sprintf(", %d times", reason.Count)
			}
			fmt.Printf("  %s%s %s\n", printable(reason.What), times, p.paint(dim, where(dir, reason.Position)))
		}
	}
	fmt.Printf("\nMade from %s:\n", plural(len(e.Inputs), "file"))
	for _, file := range e.Inputs {
		fmt.Println(" ", where(dir, kastro.Position{File: file}))
	}
}
