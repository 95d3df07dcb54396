package sitetest

import (
	"context"
	"fmt"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// Develop runs the development server on loopback until the test ends, and returns its URL.
func Develop(t testing.TB, dir string) string {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	ready, done := make(chan string, 1), make(chan error, 1)
	go func() {
		_, err := kastro.Serve(ctx, kastro.ServeOptions{
			BuildOptions: kastro.BuildOptions{Dir: dir, Env: []string{}},
			Ready:        func(url string, _ *kastro.Result) { ready <- url },
		})
		done <- err
	}()
	select {
	case url := <-ready:
		t.Cleanup(func() {
			cancel()
			if err := <-done; err != nil {
				t.Error(err)
			}
		})
		return url
	case err := <-done:
		cancel()
		t.Fatalf("serving %s: %v", dir, err)
		return ""
	}
}

// Workbench is a tab that shows the workbench.
type Workbench struct{ *browsertest.Page }

// OpenWorkbench opens the workbench of the development server at a URL, which ends in a slash.
func OpenWorkbench(t testing.TB, url string) Workbench {
	t.Helper()
	w := Workbench{browsertest.Open(t, url+"_kastro/")}
	w.Settle()
	return w
}

// Settle waits until all artboards have loaded, and the canvas has taken in their sizes.
func (w Workbench) Settle() {
	w.Wait(`document.querySelector(".board") && !document.querySelector(".board:not([data-loaded])")`)
	w.Eval(`new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done())))`)
}

// Board returns the script for the first frame whose title starts so: "Primary, 480 · light".
func Board(title string) string {
	return fmt.Sprintf(`[...document.querySelectorAll("iframe")].find((frame) => frame.title.startsWith(%q))`, title)
}

// Style returns the script for a computed value in an artboard.
func Style(board, selector, property string) string {
	return fmt.Sprintf(`getComputedStyle(%s.contentDocument.querySelector(%q)).getPropertyValue(%q)`, Board(board), selector, property)
}

// Field returns the selector of a value in a section of the inspector.
func Field(section, property string) string {
	return fmt.Sprintf(`[data-section=%s] [data-property="%s"] .value`, section, property)
}

// ClickIn clicks just inside the left edge of an element in an artboard.
func (w Workbench) ClickIn(board, selector string) {
	point := w.Eval(fmt.Sprintf(`((frame) => {
		const outer = frame.getBoundingClientRect(), inner = frame.contentDocument.querySelector(%q).getBoundingClientRect();
		const zoom = outer.width / frame.offsetWidth;
		return [outer.x + inner.x * zoom + 2, outer.y + (inner.y + inner.height / 2) * zoom];
	})(%s)`, selector, Board(board))).([]any)
	w.Drag(point[0].(float64), point[1].(float64), 0, 0)
}

// Select clicks an element in an artboard, and waits for the inspector to show a place in the source.
func (w Workbench) Select(board, selector, place string) {
	w.ClickIn(board, selector)
	w.Wait(fmt.Sprintf(`document.querySelector("#Place").textContent === %q && document.querySelector("#Place").checkVisibility()`, place))
}

// Fill types a value over that of a field.
func (w Workbench) Fill(field, value string) {
	w.Type(field, "")
	w.Press("Control+a")
	w.Eval(fmt.Sprintf(`document.execCommand("insertText", false, %q)`, value))
}

// Enter fills a field, and presses Enter.
func (w Workbench) Enter(field, value string) {
	w.Fill(field, value)
	w.Press("Enter")
}
