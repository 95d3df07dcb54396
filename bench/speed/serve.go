package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"time"
)

// A save puts a new word into a file, after some text that is there.
type save struct {
	file, after string
	format      string // of what is put there, with %s for the word
	inSheet     bool   // the word comes out in the page's stylesheet
}

var (
	saveBody        = save{file: "src/content/blog/post-1.md", after: "\n---\n", format: "\n%s\n"}
	saveFrontMatter = save{file: "src/content/blog/post-1.md", after: "title:", format: " %s"}
	saveComponent   = save{file: "src/Layout.jsx", after: "<footer>", format: "%s "}
	saveSheet       = save{file: "src/style.css", after: "}", format: ".%s{order:1}", inSheet: true}
)

var (
	servedAt   = regexp.MustCompile(`http://[^/\s]+`)
	stylesheet = regexp.MustCompile(`/_k/style\.\w+\.css`)
)

// served starts kastro serve, asks for a post, and times a save up to the first
// response for that post which shows it.
func served(change save) measure {
	return func(ctx context.Context, s *site) (taken sample, err error) {
		ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
		defer cancel()
		cmd := s.tool.command(ctx, s.dir, "serve")
		cmd.Stderr = os.Stderr
		printed, err := cmd.StdoutPipe()
		if err == nil {
			err = cmd.Start()
		}
		if err != nil {
			return taken, err
		}
		defer func() {
			cancel()
			_ = cmd.Wait() // it was killed
			taken.peak = peakOf(cmd.ProcessState)
		}()
		line, err := bufio.NewReader(printed).ReadString('\n')
		if err != nil {
			return taken, fmt.Errorf("kastro serve gave no address: %w", err)
		}
		origin := servedAt.FindString(line)
		if _, err := change.fetch(ctx, origin); err != nil {
			return taken, err
		}
		time.Sleep(time.Second) // as an author would, so that the start's work is over

		s.edits++
		word := fmt.Sprintf("saved%dtimes", s.edits)
		text, err := os.ReadFile(s.file(change.file))
		if err != nil {
			return taken, err
		}
		if !bytes.Contains(text, []byte(change.after)) {
			return taken, fmt.Errorf("%s has no %q", change.file, change.after)
		}
		start := time.Now()
		err = s.write(change.file, bytes.Replace(text, []byte(change.after), []byte(change.after+fmt.Sprintf(change.format, word)), 1))
		for got := []byte{}; err == nil && !bytes.Contains(got, []byte(word)); {
			time.Sleep(2 * time.Millisecond)
			got, err = change.fetch(ctx, origin)
		}
		taken.wall = time.Since(start)
		return taken, err
	}
}

func (change save) fetch(ctx context.Context, origin string) ([]byte, error) {
	page, err := get(ctx, origin+"/blog/post-1/")
	if err != nil || !change.inSheet {
		return page, err
	}
	return get(ctx, origin+string(stylesheet.Find(page)))
}

func get(ctx context.Context, url string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s: %s", url, response.Status)
	}
	return io.ReadAll(response.Body)
}
