package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// palette colours text, on a terminal only.
type palette bool

func paletteOf(f *os.File) palette {
	return palette(os.Getenv("NO_COLOR") == "" && takesEscapes(f))
}

const (
	bold   = "1"
	dim    = "2"
	red    = "1;31"
	green  = "32"
	yellow = "1;33"
)

func (p palette) paint(colour, text string) string {
	if !p {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

// where returns a position with a path that leads to it from the working directory.
func where(dir string, at kastro.Position) string {
	if at.File != "" && !filepath.IsAbs(at.File) {
		at.File = filepath.Join(dir, filepath.FromSlash(at.File))
	}
	return at.String()
}

func printDiagnostics(dir string, diagnostics []kastro.Diagnostic, failed bool) {
	p := paletteOf(os.Stderr)
	count := map[string]int{}
	var out strings.Builder
	for _, d := range diagnostics {
		count[d.Severity]++
		if at := where(dir, d.Position); at != "" {
			out.WriteString(p.paint(bold, printable(at)+": "))
		}
		fmt.Fprintf(&out, "%s %s\n", p.paint(map[string]string{"error": red, "warning": yellow}[d.Severity], d.Severity+":"), printable(d.Message))
		out.WriteString(frame(p, d.Position))
		if n := len(d.Pages); n > 3 {
			fmt.Fprintf(&out, "  %s %s and %d more\n", p.paint(dim, "page:"), strings.Join(d.Pages[:2], ", "), n-2)
		} else if n > 0 {
			fmt.Fprintf(&out, "  %s %s\n", p.paint(dim, "page:"), strings.Join(d.Pages, ", "))
		}
		if d.Hint != "" {
			fmt.Fprintf(&out, "  %s %s\n", p.paint(dim, "hint:"), printable(d.Hint))
		}
		out.WriteString("\n")
	}
	switch {
	case failed && count["error"] > 0:
		fmt.Fprintf(&out, "Failed with %s.\n", plural(count["error"], "error"))
	case failed:
		fmt.Fprintf(&out, "Failed with %s, because of --strict.\n", plural(count["warning"], "warning"))
	}
	fmt.Fprint(os.Stderr, out.String())
}

// frame returns the source line with a mark under the column. Of a long line it
// shows only the part around that.
func frame(p palette, at kastro.Position) string {
	if at.LineText == "" {
		return ""
	}
	const before, most = 60, 120
	line := []rune(printable(strings.ReplaceAll(at.LineText, "\t", " ")))
	column := min(max(at.Column-1, 0), len(line))
	if len(line) > most && column > before {
		line, column = append([]rune("…"), line[column-before:]...), before+1
	}
	if len(line) > most {
		line = append(line[:most], '…')
	}
	indent := 0
	for _, r := range line[:column] {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			indent += 2
		} else if !unicode.Is(unicode.Mn, r) {
			indent++
		}
	}
	number := strconv.Itoa(at.Line)
	text := fmt.Sprintf("  %s %s\n", p.paint(dim, number+" |"), string(line))
	if at.Column > 0 {
		text += fmt.Sprintf("  %s %s%s\n", p.paint(dim, strings.Repeat(" ", len(number))+" |"), strings.Repeat(" ", indent), p.paint(green, "^"))
	}
	return text
}

// printable keeps a site's text from driving the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
