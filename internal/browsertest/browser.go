// Package browsertest drives headless Chromium from tests. A URL on loopback
// comes in, and a Page goes out, whose methods act as a visitor would and fail
// the test when they cannot. A package that uses it needs:
//
//	func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }
package browsertest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// patience bounds every wait. It is spent only by a test that fails, so it can
// be long enough for a machine that is busy with other work.
const patience = 30 * time.Second

// shared is the test binary's one browser. It starts on first use.
var shared struct {
	inMain bool
	once   sync.Once
	ctx    context.Context
	stop   func()
	err    error
}

// Main runs the tests, closes the browser if one of them started it, and returns
// the exit status.
func Main(m *testing.M) int {
	shared.inMain = true
	status := m.Run()
	if shared.stop != nil {
		shared.stop()
	}
	return status
}

// Require skips the test if there is no Chromium, or fails it if CI is set. Open
// calls it; call it earlier to save slow preparations.
func Require(t testing.TB) {
	t.Helper()
	if _, err := find(); err != nil {
		if os.Getenv("CI") != "" || os.Getenv("CHROMIUM") != "" {
			t.Fatal(err)
		}
		t.Skip(err)
	}
}

func find() (string, error) {
	if name := os.Getenv("CHROMIUM"); name != "" {
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("CHROMIUM names no program: %w", err)
		}
		return path, nil
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("this test needs Chromium: put chromium on PATH, or set CHROMIUM to its path")
}

func browser(t testing.TB) context.Context {
	t.Helper()
	if !shared.inMain {
		t.Fatal("call browsertest.Main from TestMain, so that the browser is closed")
	}
	Require(t)
	shared.once.Do(func() { shared.ctx, shared.stop, shared.err = start() })
	if shared.err != nil {
		t.Fatalf("starting Chromium: %v", shared.err)
	}
	return shared.ctx
}

func start() (ctx context.Context, stop func(), err error) {
	path, err := find()
	if err != nil {
		return nil, nil, err
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(path),
		chromedp.StartTimeout(2*patience),
		chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium will not start as root otherwise
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		// Each window would otherwise start processes for an address bar that no one sees.
		chromedp.Flag("disable-features", "Translate,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,SpareRendererForSitePerProcess"),
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1, EXCLUDE ::1"),
	)
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stopBrowser := chromedp.NewContext(allocator)
	stop = func() {
		// A graceful end lets the profile's folder be removed.
		closing, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		_ = chromedp.Cancel(closing)
		stopBrowser()
		stopAllocator()
	}
	return ctx, stop, chromedp.Do(ctx)
}
