package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"time"
)

// A save puts an element with a new class into a file.
type save struct{ name, file, after, format string }

var saves = []save{
	{"a class saved in the layout", layout, "<footer>", `<i class="%s" />`},
	{"a class saved in a post", post, "\n---\n", "\n<i class=\"%s\">a</i>\n"},
}

var (
	servedAt   = regexp.MustCompile(`http://[^/\s]+`)
	stylesheet = regexp.MustCompile(`/_k/style\.\w+\.css`)
)

// timeSaves starts kastro serve, and times each save until a post has the class and its
// stylesheet has been fetched. With Tailwind, that must have the class's rule.
func (s site) timeSaves(ctx context.Context, change save, runs int, needsRule bool) (times []time.Duration, err error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, s.program, "serve", s.dir)
	cmd.Stderr = os.Stderr
	printed, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	defer func() {
		cancel()
		_ = cmd.Wait() // it was killed
	}()
	line, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		return nil, fmt.Errorf("kastro serve gave no address: %w", err)
	}
	origin := servedAt.FindString(line)
	await := func(class string) error {
		for ; ; time.Sleep(2 * time.Millisecond) {
			page, err := get(ctx, origin+"/blog/post-1/")
			if err != nil {
				return err
			}
			if !strings.Contains(page, class) {
				continue
			}
			if css, err := get(ctx, origin+stylesheet.FindString(page)); err != nil || !needsRule || strings.Contains(css, "."+class+"{") {
				return err
			}
		}
	}
	err = await("backdrop-blur")
	for len(times) < runs && err == nil {
		time.Sleep(time.Second) // as an author would, so that the work before is over
		class, start := fmt.Sprint("z-", time.Now().UnixMilli()%1e6+1e6), time.Now()
		if err = s.insert(change.file, change.after, fmt.Sprintf(change.format, class)); err == nil {
			err = await(class)
		}
		times = append(times, time.Since(start))
	}
	return times, err
}

func get(ctx context.Context, url string) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return "", err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s", url, response.Status)
	}
	return string(body), err
}
