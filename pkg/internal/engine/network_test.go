package engine

import (
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// serve returns a server's URL, and a statement that declares it as base.
func serve(t *testing.T, routes map[string]http.HandlerFunc) (url, declare string) {
	mux := http.NewServeMux()
	for path, handler := range routes {
		mux.Handle(path, handler)
	}
	mux.HandleFunc("/hang", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL, fmt.Sprintf("const base = %q;", server.URL)
}

func TestFetch(t *testing.T) {
	url, base := serve(t, map[string]http.HandlerFunc{
		"/echo": func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			w.Header()["Set-Cookie"] = []string{"a=1", "b=2"}
			_, _ = fmt.Fprintf(w, `[%q,%q,%q]`, r.Method, r.Header.Get("Content-Type")+r.Header.Get("X-A")+r.Referer(), body)
		},
		"/moved": http.RedirectHandler("/echo", http.StatusFound).ServeHTTP,
		"/loop":  http.RedirectHandler("/loop", http.StatusFound).ServeHTTP,
		"/bomb": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
			_, _ = packed.Write(make([]byte, maxResponseSize+1))
			_ = packed.Close()
		},
	})
	check(t, newPool(t, Options{}), [][2]string{
		{base + `const r = await fetch(new URL("/moved", base), { headers: { "X-A": "b" } }), copy = r.clone();
			return [r.ok, r.statusText, r.redirected, r.url == base + "/echo", r.headers.getSetCookie(), await r.json(), r.bodyUsed, (await copy.bytes()).length].join()`, "true,OK,true,true,a=1,b=2,GET,b,,true,14"},
		{base + `return (await fetch(new Request(base + "/echo", { method: "post", body: new URLSearchParams({ a: "é" }) }).clone())).text()`, `["POST","application/x-www-form-urlencoded;charset=UTF-8","a=%C3%A9"]`},
		{base + `const r = await fetch(base + "/moved", { redirect: "manual" }); return r.status + r.headers.get("Location")`, "302/echo"},
		{base + `const r = await fetch(base + "/no"); return [r.ok, r.status].join()`, "false,404"},
		{base + `new Uint8Array(await (await fetch(base + "/echo")).arrayBuffer()).fill(0); return (await fetch(base + "/echo")).text()`, `["GET","",""]`},
		{base + `await (await fetch(base + "/no")).json()`, "SyntaxError: the body of " + url + "/no (status 404) is not JSON: unexpected data at the end"},
		{base + `await fetch(base + "/loop")`, "TypeError: fetch of " + url + "/loop failed: it redirects more than 20 times"},
		{base + `await fetch(base + "/bomb")`, "TypeError: fetch of " + url + "/bomb failed: the response is larger than 64 MiB"},
		{base + `await fetch(base.replace("//", "//me:hidden@"))`, "TypeError: the URL " + url + " was given with credentials; send them in an Authorization header"},
		{`await fetch("/api")`, `TypeError: "/api" is not an absolute URL; to read one of the site's own files, use node:fs`},
		{`await fetch("file:///site/a")`, "TypeError: fetch of file:///site/a failed: only http:, https: and data: URLs can be fetched; for files, use node:fs"},
		{`const r = await fetch("data:text/x;base64,w6k="); return r.headers.get("content-type") + await r.text() + await (await fetch("data:,a%20ü#b")).text()`, "text/xéa ü"},
	})
}

func TestResponseAndHeaders(t *testing.T) {
	check(t, newPool(t, Options{}), [][2]string{
		{`const r = Response.json({ a: 1 }, { status: 201 }); return [r.status, [...r.headers], await new Response(r.body, r).text()].join()`, `201,content-type,application/json,{"a":1}`},
		{`const r = Response.redirect("http://a/b c", 301); return [r.status, r.headers.get("location"), r.body].join()`, "301,http://a/b%20c,"},
		{`const r = new Response("x"); await r.text(); await r.text()`, "TypeError: the body has already been read; call clone() first to read it twice"},
		{`new Response("", { status: 99 })`, "RangeError: a status must be from 200 to 599, not 99"},
		{`new Request("http://a", { body: "x" })`, "TypeError: a GET request cannot have a body"},
		{`return JSON.stringify([...new Headers([["B", " 1 "], ["a", "2"], ["b", "3"]])])`, `[["a","2"],["b","1, 3"]]`},
		{`new Headers({ a: "x\ny: z" })`, `TypeError: the header "a" has a character that HTTP does not allow`},
	})
}

func TestFetchFailurePointsAtTheCaller(t *testing.T) {
	url, base := serve(t, map[string]http.HandlerFunc{"/drop": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }})
	_, err := run(newPool(t, Options{}), base+"\nawait fetch(base + '/drop?page=2&api_key=hidden')")
	e := exceptionOf(t, err, Thrown)
	equal(t, e.Frames, []Frame{{"main", "test.js", 3, 12}})
	if !strings.HasPrefix(e.Message, "fetch of "+url+"/drop?page=2&api_key=*** failed: ") || strings.Contains(e.Message, "hidden") {
		t.Errorf("got %q", e.Message)
	}

	const hang = "await fetch(base + '/hang')"
	check(t, newPool(t, Options{Limits: Limits{Fetch: 20 * time.Millisecond}}), [][2]string{
		{base + hang, "TypeError: fetch of " + url + "/hang failed: no complete answer came within 20ms"}})
	check(t, newPool(t, Options{Limits: Limits{Time: 300 * time.Millisecond}}), [][2]string{
		{base + hang, "the code did not finish within 300ms; it was waiting for " + url + "/hang"}})
}

func TestOneRequestPerPool(t *testing.T) {
	var hits atomic.Int32
	url, base := serve(t, map[string]http.HandlerFunc{"/n": func(w http.ResponseWriter, _ *http.Request) { _, _ = fmt.Fprint(w, hits.Add(1)) }})
	p := newPool(t, Options{Jobs: 4})
	var tasks sync.WaitGroup
	for i := range 8 {
		tasks.Go(func() {
			check(t, p, [][2]string{{base + fmt.Sprintf("return (await fetch(base + '/n#%d')).text()", i), "1"}})
		})
	}
	tasks.Wait()
	with(t, p, func(vm *VM) {
		_, err := await(vm, base+`for (const init of [{}, { headers: { a: "1" } }, { method: "POST", body: "1" }, { method: "POST", body: "2" }]) await fetch(base + "/n", init)`)
		must(t, err)
		equal(t, vm.Reads().URLs, []string{url + "/n"})
	})
	equal(t, hits.Load(), int32(4))
}

func TestFetchOrder(t *testing.T) {
	// The first request is answered only after the second, so both must be in flight.
	second := make(chan struct{})
	url, base := serve(t, map[string]http.HandlerFunc{
		"/first":  func(http.ResponseWriter, *http.Request) { <-second; time.Sleep(20 * time.Millisecond) },
		"/second": func(http.ResponseWriter, *http.Request) { close(second) },
	})
	check(t, newPool(t, Options{}), [][2]string{
		{base + `const log = []; await Promise.all([new Promise((r) => setTimeout(() => r(log.push("timer")))),
			...["/first", "/second"].map((path) => fetch(base + path).then(() => log.push(path)))]); return log.join()`, "/first,/second,timer"},
		{base + `setTimeout(() => {}, 5); await fetch(base + "/hang", { signal: AbortSignal.timeout(1000) })`,
			"TimeoutError: fetch of " + url + "/hang failed: The operation was aborted due to timeout"},
		{base + `const c = new AbortController(), first = fetch(base + "/hang", { signal: c.signal }).catch((e) => e);
			c.abort("mine"); return await first + (await fetch(base + "/first")).status`, "mine200"},
	})
}
