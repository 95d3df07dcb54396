package browsertest

import (
	"fmt"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestMain(m *testing.M) { os.Exit(Main(m)) }

// host serves html at / and /next, and nothing else.
func host(t testing.TB, html string) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/" && r.URL.Path != "/next" {
			http.NotFound(w, r)
			return
		}
		_, _ = io.WriteString(w, "<!doctype html><meta charset=utf-8>"+html)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestVisitor(t *testing.T) {
	t.Parallel()
	url := host(t, `<style>html{scroll-behavior:smooth}</style>
<input id=a value=x onkeydown="if(event.key=='!')event.preventDefault();window.last=event.ctrlKey+event.key">
<input id=b><div style=height:3000px></div>
<button onclick="this.textContent=event.isTrusted">go</button><a href=/next>next</a>`)
	p := Open(t, url)
	want := func(js string, value any) {
		t.Helper()
		if got := p.Eval(js); got != value {
			t.Errorf("%s = %#v, want %#v", js, got, value)
		}
	}
	p.Click("button")
	if got := p.Text("button"); got != "true" {
		t.Errorf("after a click the button says %q", got)
	}
	p.Type("#a", "Hi! ğz")
	p.Press("Backspace")
	p.Press("Control+k")
	want("a.value", "xHi ğ")
	want("last", "truek")
	p.Press("Tab")
	want("document.activeElement.id", "b")
	p.Press("Shift+Tab")
	want("document.activeElement.id", "a")
	want("new Promise(r => setTimeout(r, 1, 7))", 7.0)
	want("undefined", nil)
	want("typeof probe", "undefined")

	p.Resize(400, 300)
	want("innerWidth", 400.0)
	file := filepath.Join(t.TempDir(), "page.png")
	p.Screenshot(file)
	f, err := os.Open(file)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	if size, err := png.DecodeConfig(f); err != nil || size.Height < 3000 {
		t.Errorf("screenshot: %+v, %v", size, err)
	}

	p.Click("a")
	p.Wait("location.pathname == '/next'")
	p.Goto(url + "/next#end")
	want("location.hash", "#end")
	p.Goto(url)
	want("location.pathname", "/")
}

func TestTabsShareNoStorage(t *testing.T) {
	t.Parallel()
	url := host(t, "")
	Open(t, url).Eval("localStorage.seen = 1")
	if got := Open(t, url).Eval("localStorage.seen"); got != nil {
		t.Errorf("a new tab sees %v", got)
	}
}

func TestErrors(t *testing.T) {
	t.Parallel()
	p := Open(t, host(t, `<img src=/lost.png><script>console.log("fine");console.warn("fine");console.error("logged", 5)
Promise.reject(new Error("rejected"))</script><button onclick="throw new Error('thrown')">go</button>`))
	p.Click("button")
	got := p.Errors()
	for _, want := range []string{"/lost.png", "logged 5", "rejected", "thrown"} {
		if !strings.Contains(strings.Join(got, "\n"), want) {
			t.Errorf("no error has %q", want)
		}
	}
	if len(got) != 4 {
		t.Errorf("want 4 errors, got %q", got)
	}
}

// Chromium resolves every name under .localhost to loopback by itself, so this
// shows that other hosts are blocked without asking for a real one.
func TestOtherHostsAreNotFound(t *testing.T) {
	t.Parallel()
	other := strings.Replace(host(t, ""), "127.0.0.1", "other.localhost", 1)
	got := Open(t, host(t, "<img src="+other+">")).Errors()
	if len(got) != 1 || !strings.Contains(got[0], "ERR_NAME_NOT_RESOLVED") {
		t.Errorf("got %q", got)
	}
}

// recorder stands in for a test that is meant to fail or to be skipped.
type recorder struct {
	testing.TB
	said     []string
	cleanups []func()
}

func (r *recorder) Cleanup(f func())          { r.cleanups = append(r.cleanups, f) }
func (r *recorder) Errorf(f string, a ...any) { r.said = append(r.said, "FAIL "+fmt.Sprintf(f, a...)) }
func (r *recorder) Fatalf(f string, a ...any) { r.Errorf(f, a...); runtime.Goexit() }
func (r *recorder) Fatal(a ...any)            { r.Fatalf("%s", fmt.Sprint(a...)) }
func (r *recorder) Skip(...any)               { r.said = append(r.said, "SKIP"); runtime.Goexit() }

func outcome(t *testing.T, test func(testing.TB)) string {
	r := &recorder{TB: t}
	done := make(chan struct{})
	go func() { defer close(done); test(r) }()
	<-done
	for i := range r.cleanups {
		r.cleanups[len(r.cleanups)-1-i]()
	}
	return strings.Join(r.said, "\n")
}

func TestFailures(t *testing.T) {
	t.Parallel()
	Require(t)
	url := host(t, `<button id=under>a</button><p id=over style="position:fixed;inset:0;margin:0">`)
	for want, act := range map[string]func(*Page){
		"in the browser: console.error: left": func(p *Page) { p.Eval(`console.error("left")`) },
		"nope is not defined":                 func(p *Page) { p.Eval("nope") },
		"SyntaxError":                         func(p *Page) { p.Click("##") },
		`no key is named "Entr"`:              func(p *Page) { p.Press("Entr") },
		"Click #under: ":                      func(p *Page) { p.patience = 300 * time.Millisecond; p.Click("#under") },
		"Wait 1 > 2: ":                        func(p *Page) { p.patience = 300 * time.Millisecond; p.Wait("1 > 2") },
	} {
		if got := outcome(t, func(t testing.TB) { act(Open(t, url)) }); !strings.Contains(got, want) {
			t.Errorf("want a failure with %q, got %q", want, got)
		}
	}
}

func TestWithoutChromium(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	t.Setenv("CHROMIUM", "")
	for ci, want := range map[string]string{"": "SKIP", "1": "FAIL this test needs Chromium"} {
		t.Setenv("CI", ci)
		if got := outcome(t, func(t testing.TB) { Open(t, "about:blank") }); !strings.HasPrefix(got, want) {
			t.Errorf("CI=%s: got %q, want %q", ci, got, want)
		}
	}
}

func BenchmarkOpenAndClick(b *testing.B) {
	url := host(b, "<button>go</button>")
	Open(b, url)
	for b.Loop() {
		r := &recorder{TB: b}
		Open(r, url).Click("button")
		r.cleanups[1]()
		r.cleanups[0]()
	}
}
