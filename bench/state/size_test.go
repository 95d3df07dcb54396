package state

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/andybalholm/brotli"
)

var update = flag.Bool("update", false, "rewrite the table in docs/size.md")

func compressed(t *testing.T, script []byte) int {
	var out bytes.Buffer
	w := brotli.NewWriterLevel(&out, brotli.BestCompression)
	must[int](t)(w.Write(script))
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Len()
}

var lineWithText = regexp.MustCompile(`(?m)^.*\S.*$`)

// TestSizes holds Kastro to Preact's lines and to half of any framework's bytes, and the manual to the figures.
func TestSizes(t *testing.T) {
	table := "| App | By hand | Kastro | Preact | Solid | Svelte | Kastro ÷ hand | Kastro ÷ smallest framework |\n|---|--:|--:|--:|--:|--:|--:|--:|\n"
	for _, app := range apps {
		size, lines := map[string]int{}, map[string]int{}
		table += "| " + app
		for _, way := range ways {
			_, script := build(t, app, way)
			size[way], lines[way] = compressed(t, script), len(lineWithText.FindAll(read(t, sourceOf(app, way)), -1))
			if way == "hand" {
				lines[way] += len(lineWithText.FindAll(read(t, "apps/"+app+"/hand.html"), -1))
			}
			table += fmt.Sprintf(" | %d B, %d lines", size[way], lines[way])
		}
		smallest := min(size["preact"], size["solid"], size["svelte"])
		table += fmt.Sprintf(" | %.2f | %.2f |\n", float64(size["kastro"])/float64(size["hand"]), float64(size["kastro"])/float64(smallest))
		if lines["kastro"] > lines["preact"] || 2*size["kastro"] > smallest {
			t.Errorf("%s has %d lines to Preact's %d, and %d bytes to a framework's %d", app, lines["kastro"], lines["preact"], size["kastro"], smallest)
		}
	}
	t.Log("\n" + table)

	const manual = "../../docs/size.md"
	text := string(read(t, manual))
	old := regexp.MustCompile(`(?m)^\| App \| By hand .*\n(\|.*\n)*`).FindString(text)
	if *update && old != "" {
		if err := os.WriteFile(manual, []byte(strings.Replace(text, old, table, 1)), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if old != table {
		t.Errorf("%s has another table. If the change is meant, run the test with -update.", manual)
	}
}
