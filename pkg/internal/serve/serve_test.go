package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// buildInto writes a site in which each file holds its own name, many times over.
func buildInto(t *testing.T, out string, more ...string) {
	t.Helper()
	s, err := output.Lock(t.Context(), filepath.Dir(out), out, asset.NewCompressor("fast"))
	if err == nil {
		err = s.ReadPrevious()
	}
	must(t, err)
	for _, name := range append(more, "index.html", "404.html", "tr/404.html", "a/index.html", "b ç?/index.html", "_k/a.css", ".well-known/a.txt") {
		_, err := s.Add(name, output.Asset, name, []byte(strings.Repeat(name+"\n", 100)))
		must(t, err)
	}
	_, err = s.Commit()
	must(t, errors.Join(err, s.Close()))
}

func builtSite(t *testing.T, base, trailingSlash string) (out string, h http.Handler) {
	t.Helper()
	out = filepath.Join(t.TempDir(), "dist")
	buildInto(t, out)
	h, err := Static(out, site.Config{Base: base, TrailingSlash: trailingSlash})
	must(t, err)
	return out, h
}

func request(h http.Handler, method, target string, headers ...string) *httptest.ResponseRecorder {
	r := httptest.NewRequest(method, target, nil)
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

// wantAnswers compares the status, and the file or the redirect, of each URL.
func wantAnswers(t *testing.T, h http.Handler, answers map[string]string) {
	t.Helper()
	for target, want := range answers {
		w := request(h, "GET", target)
		file, _, _ := strings.Cut(w.Body.String(), "\n")
		if got := fmt.Sprint(w.Code, " ", w.Header().Get("Location"), file); got != want {
			t.Errorf("%s: got %q, want %q", target, got, want)
		}
	}
}

func TestRoutes(t *testing.T) {
	const lost = "404 404.html"
	for config, answers := range map[[2]string]map[string]string{
		{"/", "always"}: {
			"/": "200 index.html", "/a/": "200 a/index.html", "/a?x=%2F&y": "302 /a/?x=%2F&y", "/a/index.html": "200 a/index.html",
			"/b%20%C3%A7%3F": "302 /b%20%C3%A7%3F/", "/.well-known/a.txt": "200 .well-known/a.txt",
			"/none": lost, "/_k/": lost, "/_k/a.css/": lost, "//": lost, "//a": lost, "/a//": lost, `/\a`: lost, "/%2Fa": lost,
			"/tr/x/y": "404 tr/404.html", "/tr": "404 tr/404.html", "/try": lost,
		},
		{"/", "never"}:  {"/": "200 index.html", "/a": "200 a/index.html", "/a/?x": "302 /a?x", "/none/": lost, "//a/": lost},
		{"/", "ignore"}: {"/a": "200 a/index.html", "/a/": "200 a/index.html"},
		{"/my%20docs/", "always"}: {
			"/?x": "302 /my%20docs/?x", "/my%20docs": "302 /my%20docs/", "/my%20docs/": "200 index.html",
			"/my%20docs/a": "302 /my%20docs/a/", "/a/": lost, "/my%20docsa/": lost, "/my%20docs/tr/x": "404 tr/404.html",
		},
		{"/docs/", "never"}: {"/": "302 /docs", "/docs/": "302 /docs", "/docs": "200 index.html", "/docs/a": "200 a/index.html"},
	} {
		_, h := builtSite(t, config[0], config[1])
		wantAnswers(t, h, answers)
	}
}

func TestOnlyTheSiteIsServed(t *testing.T) {
	out, h := builtSite(t, "/", "always")
	must(t, os.Mkdir(filepath.Join(out, ".git"), 0o777))
	for _, name := range []string{"../secret", ".env", ".git/config", ".well-known/other", "CNAME"} {
		must(t, os.WriteFile(filepath.Join(out, name), []byte(name), 0o666))
	}
	for name, target := range map[string]string{"file": "../secret", "up": "..", "git": ".git"} {
		if err := os.Symlink(target, filepath.Join(out, name)); err != nil {
			t.Skipf("cannot make symbolic links: %v", err)
		}
	}
	answers := map[string]string{"/CNAME": "200 CNAME"}
	for _, target := range strings.Fields(`/../secret /%2e%2e/secret /a/..%2f..%2fsecret /..%5csecret /a%2findex.html /a/%00
		/.env /%2eenv /.git/config /.well-known/other /.kastro-manifest.json /file /up/secret /git/config`) {
		answers[target] = "404 404.html"
	}
	wantAnswers(t, h, answers)
	if w := request(h, "POST", "/"); w.Code != 405 || w.Header().Get("Allow") != "GET, HEAD" {
		t.Errorf("POST: %d %v", w.Code, w.Header())
	}
}

func TestNegotiation(t *testing.T) {
	_, h := builtSite(t, "/", "always")
	for accept, want := range map[string]string{
		"": "", "gzip, deflate, br, zstd": "br", "GZIP": "gzip", "*": "br", "zstd": "", "br;q=0, *": "gzip",
		"br; q=0.5, gzip;q=0.8": "gzip", "br;q=0.5, identity": "", "br;q=0.1": "br", "br;q=x": "", "brotli": "",
	} {
		if got := request(h, "GET", "/", "Accept-Encoding", accept).Header().Get("Content-Encoding"); got != want {
			t.Errorf("%q: got %q, want %q", accept, got, want)
		}
	}
}

func TestHeaders(t *testing.T) {
	out, h := builtSite(t, "/", "always")
	etags := map[string]bool{}
	for encoding, suffix := range map[string]string{"": "", "br": ".br", "gzip": ".gz"} {
		data, err := os.ReadFile(filepath.Join(out, "_k/a.css"+suffix))
		must(t, err)
		etag := request(h, "GET", "/_k/a.css", "Accept-Encoding", encoding).Header().Get("ETag")
		etags[etag] = true
		for _, c := range []struct {
			method, header, value string
			status, length        int
			body                  []byte
		}{
			{"GET", "If-None-Match", `"other"`, 200, len(data), data},
			{"HEAD", "Accept", "*/*", 200, len(data), nil},
			{"GET", "Range", "bytes=2-5", 206, 4, data[2:6]},
			{"GET", "If-None-Match", etag, 304, 0, nil},
		} {
			w := request(h, c.method, "/_k/a.css", "Accept-Encoding", encoding, c.header, c.value)
			if w.Code != c.status || w.Body.String() != string(c.body) {
				t.Errorf("%s %v: got %d %q", encoding, c, w.Code, w.Body)
			}
			want := map[string]string{"Vary": "Accept-Encoding", "ETag": etag, "X-Content-Type-Options": "nosniff", "Cache-Control": "public, max-age=31536000, immutable"}
			if c.status != 304 {
				want["Content-Type"], want["Content-Encoding"], want["Content-Length"] = "text/css; charset=utf-8", encoding, strconv.Itoa(c.length)
			}
			for name, value := range want {
				if got := w.Header().Get(name); got != value {
					t.Errorf("%s, %d: %s is %q, want %q", encoding, c.status, name, got, value)
				}
			}
		}
	}
	if len(etags) != 3 {
		t.Errorf("want an ETag per encoding, got %v", etags)
	}
	for target, status := range map[string]int{"/": 200, "/_k/none.css": 404} {
		w := request(h, "GET", target, "Accept-Encoding", "br")
		if w.Code != status || w.Header().Get("Cache-Control") != "no-cache" || w.Header().Get("Content-Encoding") != "br" {
			t.Errorf("%s: %d %v", target, w.Code, w.Header())
		}
	}
}

func TestFollowsBuilds(t *testing.T) {
	if _, err := Static(t.TempDir(), site.Config{Base: "/"}); err == nil || !strings.Contains(err.Error(), "holds no built site") {
		t.Errorf("an empty folder: %v", err)
	}
	out, h := builtSite(t, "/", "always")
	buildInto(t, out, ".later")
	must(t, os.Remove(filepath.Join(out, "404.html")))
	wantAnswers(t, h, map[string]string{"/.later": "200 .later", "/none": "404 404 page not found"})
}

func TestListen(t *testing.T) {
	busy, err := Listen("", 0, true)
	must(t, err)
	defer func() { _ = busy.Close() }()
	addr := busy.Addr().(*net.TCPAddr)
	next, err := Listen("", addr.Port, false)
	must(t, err)
	must(t, next.Close())
	if !addr.IP.IsLoopback() || next.Addr().(*net.TCPAddr).Port <= addr.Port {
		t.Errorf("got %v, then %v", addr, next.Addr())
	}
	for want, c := range map[string]struct {
		addr string
		port int
	}{"is in use": {"", addr.Port}, "is not a port": {"", 70000}, "must have no port": {"127.0.0.1:80", 0}} {
		if _, err := Listen(c.addr, c.port, true); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", c, err, want)
		}
	}
}

func TestRun(t *testing.T) {
	l, err := Listen("", 0, true)
	must(t, err)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	done := make(chan error, 1)
	go func() {
		done <- Run(ctx, l, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/stop" {
				stop()
			}
			_, _ = io.WriteString(w, "hello")
		}))
	}()
	status := func(host, path string) int {
		r, err := http.NewRequest("GET", "http://"+l.Addr().String()+path, nil)
		must(t, err)
		r.Host = host
		response, err := http.DefaultClient.Do(r)
		must(t, err)
		must(t, response.Body.Close())
		return response.StatusCode
	}
	for host, want := range map[string]int{"localhost:1": 200, "127.0.0.1": 200, "[::1]:1": 200, "a.localhost": 200, "other.test": 403, "localhost.other.test": 403} {
		if got := status(host, "/"); got != want {
			t.Errorf("Host %s: got %d, want %d", host, got, want)
		}
	}
	if got := status("localhost", "/stop"); got != 200 {
		t.Errorf("a request that was open at the stop got %d", got)
	}
	must(t, <-done)
}
