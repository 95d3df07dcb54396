package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestServeOpensPrintsAndStops(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the browser is a shell script, and the server is stopped by a signal")
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	writeSite(t, dir, 0)
	// The browser leaves its URL as a page, which the server must then notice.
	browser := filepath.Join(dir, "browser")
	must(os.WriteFile(browser, []byte("#!/bin/sh\necho \"<p>$1\" > opened && mv opened src/pages/index.html\n"), 0o755))

	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute) // or a line that never comes would hang the test
	defer cancel()
	cmd := exec.CommandContext(ctx, "kastro", "serve", "--open")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "BROWSER="+browser)
	printed, err := cmd.StdoutPipe()
	must(err)
	cmd.Stderr = cmd.Stdout
	must(cmd.Start())
	lines := bufio.NewScanner(printed)
	next := func(texts ...string) string {
		t.Helper()
		for lines.Scan() {
			for _, text := range texts {
				if strings.Contains(lines.Text(), text) {
					return lines.Text()
				}
			}
		}
		t.Fatalf("the server ended before it printed %q", texts)
		return ""
	}
	url := strings.Fields(next("Serving at"))[2]
	next("Loaded 151 pages", "Read src/pages/index.html")
	response, err := http.Get(url)
	must(err)
	page, err := io.ReadAll(response.Body)
	must(err)
	if must(response.Body.Close()); !strings.Contains(string(page), "<p>"+url) {
		t.Errorf("the browser did not get %s:\n%s", url, page)
	}

	must(os.WriteFile(filepath.Join(dir, "src/pages/bad.jsx"), []byte("export default ("), 0o644))
	next("bad.jsx:1:")
	must(cmd.Process.Signal(os.Interrupt))
	must(cmd.Wait())
}
