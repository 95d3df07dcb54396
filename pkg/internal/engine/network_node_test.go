package engine

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/textproto"
	"net/url"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/zstd"
)

var askNode = flag.Bool("node", false, "rewrite testdata/fetch.txt with the answers of the node on PATH")

func TestFetchAsInNode(t *testing.T) {
	script, err := os.ReadFile("testdata/fetch.js")
	must(t, err)
	withServers := func() string {
		return fmt.Sprintf("const base = %q, other = %q;\n%s", serveBare(t), serveBare(t), script)
	}
	if *askNode {
		out, err := exec.CommandContext(t.Context(), "node", "-e", "(async () => {"+withServers()+"})().then((text) => process.stdout.write(text, process.exit))").Output()
		must(t, err)
		must(t, os.WriteFile("testdata/fetch.txt", out, 0o644))
	}
	want, err := os.ReadFile("testdata/fetch.txt")
	must(t, err)
	answer, err := run(newPool(t, Options{}), withServers())
	must(t, err)
	got := strings.Split(fmt.Sprint(answer), "\n")
	for i, line := range strings.Split(string(want), "\n") {
		if got[i] != line {
			t.Errorf("got  %s\nwant %s", got[i], line)
		}
	}
}

func TestFetchDecodesZstandard(t *testing.T) {
	check(t, newPool(t, Options{}), [][2]string{{fmt.Sprintf(`return (await fetch("%s/packed?codings=zstd")).text()`, serveBare(t)), "some text"}})
}

func TestLaterPagesGetTheRetriedResponse(t *testing.T) {
	ask := fmt.Sprintf(`(await fetch("%s/flaky?first=503")).status`, serveBare(t))
	check(t, newPool(t, Options{}), [][2]string{
		{"return `${" + ask + "}`", "503"},
		{"return [" + ask + ", " + ask + ", " + ask + "].join()", "503,503,200"},
		{"return `${" + ask + "}`", "200"},
	})
}

// serveBare starts a server that reads requests by hand, since net/http refuses some of their targets.
func serveBare(t *testing.T) string {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	var mu sync.Mutex
	tries := map[string]int{}
	handle := func(conn net.Conn) {
		defer func() { _ = conn.Close() }()
		in := textproto.NewReader(bufio.NewReader(conn))
		line, _ := in.ReadLine()
		header, err := in.ReadMIMEHeader()
		if err != nil {
			return
		}
		length, _ := strconv.Atoi(header.Get("Content-Length"))
		body, _ := io.ReadAll(io.LimitReader(in.R, int64(length)))
		method, target := strings.Fields(line)[0], strings.Fields(line)[1]
		path, rawQuery, _ := strings.Cut(target, "?")
		query, _ := url.ParseQuery(rawQuery)
		mu.Lock()
		tries[target]++
		try := tries[target]
		mu.Unlock()

		w := httptest.NewRecorder()
		switch first := query.Get("first"); {
		case first == "hang" && try == 1:
			<-t.Context().Done()
			return
		case first == "drop" && try <= 2:
			return
		case path == "/flaky":
			if status, err := strconv.Atoi(first); err == nil && try <= 2 {
				w.WriteHeader(status)
			}
			_, _ = fmt.Fprint(w, "answer ", try)
		case path == "/to":
			w.Header()["Location"] = query["location"]
			status, _ := strconv.Atoi(query.Get("status"))
			w.WriteHeader(status)
		case path == "/hops" && query.Get("left") != "0":
			left, _ := strconv.Atoi(query.Get("left"))
			w.Header().Set("Location", fmt.Sprint("?left=", left-1))
			w.WriteHeader(http.StatusFound)
		case path == "/packed":
			w.Header().Set("Content-Encoding", strings.Replace(query.Get("codings"), "raw", "deflate", 1))
			_, _ = w.Write(packed(query))
		default:
			_, _ = fmt.Fprintf(w, "%s %s %q", method, target, body)
			for name := range strings.FieldsSeq("accept-encoding authorization proxy-authorization cookie x-own referer content-type content-length content-language cache-control pragma") {
				if value := header.Get(name); value != "" && value != "gzip, deflate" {
					_, _ = fmt.Fprintf(w, " %s=%s", name, value)
				}
			}
		}
		response := w.Result()
		response.Close, response.ContentLength, response.Request = true, int64(w.Body.Len()), &http.Request{Method: method}
		_ = response.Write(conn)
		_ = response.Body.Close()
	}
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go handle(conn)
		}
	}()
	return "http://" + listener.Addr().String()
}

func packed(query url.Values) []byte {
	data := []byte("some text")
	if query.Has("plain") {
		return data
	}
	for coding := range strings.SplitSeq(strings.ToLower(query.Get("codings")), ", ") {
		var out bytes.Buffer
		var w io.WriteCloser
		switch coding {
		case "gzip", "x-gzip":
			w = gzip.NewWriter(&out)
		case "br":
			w = brotli.NewWriter(&out)
		case "deflate":
			w = zlib.NewWriter(&out)
		case "raw":
			w, _ = flate.NewWriter(&out, flate.BestSpeed)
		case "zstd":
			w, _ = zstd.NewWriter(&out)
		default:
			continue
		}
		_, _ = w.Write(data)
		_ = w.Close()
		data = out.Bytes()
	}
	switch {
	case query.Has("cut"):
		return data[:len(data)-8]
	case query.Has("padded"):
		return append(data, make([]byte, 20)...)
	case query.Has("empty"):
		return nil
	}
	return data
}
