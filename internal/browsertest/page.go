package browsertest

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/heapprofiler"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	esbuild "github.com/evanw/esbuild/pkg/api"
)

const pollInterval = 10 * time.Millisecond

//go:embed probe.ts
var probeSource string

var probeScript = sync.OnceValue(func() string {
	options := esbuild.TransformOptions{Loader: esbuild.LoaderTS, Format: esbuild.FormatIIFE, GlobalName: "probe"}
	return string(esbuild.Transform(probeSource, options).Code)
})

// Page is one tab, 1280 by 800 at first, with storage and a cache of its own.
// Its methods must be called from the test's goroutine.
type Page struct {
	t        testing.TB
	ctx      context.Context
	patience time.Duration
	log      errorLog
}

// Open loads a URL in a new tab, which closes when the test ends. The test then
// fails for each console error, uncaught exception or failed request that Errors
// has not taken. Stop the server with t.Cleanup before calling Open, not with
// defer, so that it outlives the tab.
func Open(t testing.TB, url string) *Page {
	t.Helper()
	p := &Page{t: t, patience: patience}
	var closeTab context.CancelFunc
	p.ctx, closeTab = chromedp.NewContext(browser(t), chromedp.WithNewBrowserContext(), chromedp.WithListener(p.log.record))
	t.Cleanup(closeTab)
	// The tab lives as long as the context of its first call, so that has no deadline.
	watchdog := time.AfterFunc(2*patience, closeTab)
	_, err := chromedp.Call(p.ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	watchdog.Stop()
	if err != nil {
		t.Fatalf("opening a tab: %v", err)
	}
	t.Cleanup(func() {
		t.Helper()
		for _, message := range p.Errors() {
			t.Errorf("in the browser: %s", message)
		}
	})
	p.Resize(1280, 800)
	p.Goto(url)
	return p
}

// Goto loads a URL, and waits for its load event.
func (p *Page) Goto(url string) {
	p.t.Helper()
	run(p, "Goto "+url, chromedp.Navigate(url))
}

// Click clicks the first match of a selector with the mouse, once it is in view,
// at rest and not covered. It does not wait for a page that the click loads.
func (p *Page) Click(selector string) {
	p.t.Helper()
	point := poll(p, "Click "+selector, probe[[2]float64]("aim", selector))
	run(p, "Click "+selector, chromedp.Steps(
		chromedp.MouseEvent(chromedp.MouseMoved, point[0], point[1]),
		chromedp.MouseClickXY(point[0], point[1]),
	))
}

// Type focuses the first match of a selector, and types text key by key.
func (p *Page) Type(selector, text string) {
	p.t.Helper()
	poll(p, "Type "+selector, probe[any]("focus", selector))
	for _, r := range text {
		run(p, "Type "+selector, press(r, 0))
	}
}

// Press presses a key, named as in KeyboardEvent.key: "Enter", "ArrowDown", "a".
// Modifiers come first: "Shift+Tab", "Control+k".
func (p *Page) Press(key string) {
	p.t.Helper()
	r, modifiers, err := parseKey(key)
	if err != nil {
		p.t.Fatalf("Press %s: %v", key, err)
	}
	run(p, "Press "+key, press(r, modifiers))
}

// Text returns the exact textContent of the first match of a selector, once
// there is one.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	return poll(p, "Text "+selector, probe[string]("text", selector))
}

// Eval runs a script and returns its last value, awaited, as encoding/json
// decodes it: a number is a float64, and undefined is nil.
func (p *Page) Eval(js string) any {
	p.t.Helper()
	return run(p, "Eval "+js, chromedp.Evaluate[any](js, chromedp.EvalAwaitPromise))
}

// Wait returns once an expression, awaited, is truthy. Until then it may throw,
// and the tab may go to another page.
func (p *Page) Wait(condition string) {
	p.t.Helper()
	check := chromedp.Evaluate[bool]("(async()=>!!await("+condition+"\n))()", chromedp.EvalAwaitPromise)
	poll(p, "Wait "+condition, chromedp.Func(func(ctx context.Context, t *chromedp.Target) error {
		holds, err := check(ctx, t)
		if err == nil && !holds {
			return errors.New("it is still false")
		}
		return err
	}))
}

// CollectGarbage frees all that the page no longer holds, which clears the WeakRefs to that.
func (p *Page) CollectGarbage() {
	p.t.Helper()
	if _, err := chromedp.Call(p.ctx, heapprofiler.CollectGarbage, cdp.Empty{}); err != nil {
		p.t.Fatalf("collecting garbage: %v", err)
	}
}

// Resize sets the size of the viewport, in CSS pixels.
func (p *Page) Resize(width, height int) {
	p.t.Helper()
	run(p, "Resize", chromedp.EmulateViewport(int64(width), int64(height)))
}

// Travel gives the pages that load from now on a time zone and a locale, and a script that
// runs before theirs.
func (p *Page) Travel(zone, locale, script string) {
	p.t.Helper()
	_, zoneErr := chromedp.Call(p.ctx, emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: zone})
	_, localeErr := chromedp.Call(p.ctx, emulation.SetLocaleOverride, emulation.SetLocaleOverrideParams{Locale: locale})
	_, scriptErr := chromedp.Call(p.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
	if err := errors.Join(zoneErr, localeErr, scriptErr); err != nil {
		p.t.Fatalf("moving to %s: %v", zone, err)
	}
}

// Screenshot writes the whole page, not just the viewport, to a PNG file.
func (p *Page) Screenshot(file string) {
	p.t.Helper()
	png := run(p, "Screenshot", chromedp.FullScreenshot(100))
	if err := os.WriteFile(file, png, 0o666); err != nil {
		p.t.Fatal(err)
	}
}

// Errors returns the console errors, uncaught exceptions and failed requests so
// far, and forgets them.
func (p *Page) Errors() []string {
	ctx, cancel := context.WithTimeout(p.ctx, p.patience)
	defer cancel()
	// Events arrive in order, so all earlier ones are in when this answers. It may
	// fail harmlessly, if the tab is between two pages.
	if _, err := chromedp.Run(ctx, probe[any]("settle", "")); errors.Is(err, context.DeadlineExceeded) {
		p.log.add("the page does not respond")
	}
	return p.log.take()
}

// probe calls a function of probe.ts, and leaves no name behind in the page.
func probe[T any](function, selector string) chromedp.Action[T] {
	argument, _ := json.Marshal(selector) // a string always encodes
	script := fmt.Sprintf("(()=>{%s;return probe.%s(%s)})()", probeScript(), function, argument)
	return chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise)
}

func run[T any](p *Page, what string, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, p.patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatalf("%s: %v", what, err)
	}
	return result
}

// poll runs an action until it succeeds.
func poll[T any](p *Page, what string, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, p.patience)
	defer cancel()
	var last error
	for {
		result, err := chromedp.Run(ctx, action)
		if err == nil {
			return result
		}
		if last == nil || ctx.Err() == nil {
			last = err
		}
		// Waiting does not mend a bad selector or expression.
		if ctx.Err() != nil || strings.Contains(err.Error(), "SyntaxError") {
			p.t.Fatalf("%s: %v", what, last)
		}
		time.Sleep(pollInterval)
	}
}
