package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
)

var (
	// keyword matches a word that every sample has, once a highlighter has marked it.
	keyword = regexp.MustCompile(`<span [^>]+>\s*return\s*</span>`)
	postURL = regexp.MustCompile(`/post-\d+/`)
)

// check makes sure that a build did all of its work, since a tool that skips some
// would look fast.
func (s *site) check(ctx context.Context) error {
	if err := s.checkFile(s.list, s.checkList); err != nil {
		return err
	}
	for number := 1; number <= s.posts; number++ {
		err := s.checkFile(s.path(number)+"/index.html", func(page []byte) error { return s.page(page, s.post(number)) })
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func (s *site) checkFile(name string, check func([]byte) error) error {
	page, err := os.ReadFile(s.file(output + "/" + name))
	if err == nil {
		err = check(page)
	}
	if err != nil {
		return fmt.Errorf("%s did not write %s as it should: %w", s.tool.name, name, err)
	}
	return nil
}

func (s *site) checkList(page []byte) error {
	listed := map[string]bool{}
	for _, url := range postURL.FindAll(page, -1) {
		listed[string(url)] = true
	}
	if len(listed) != s.posts {
		return fmt.Errorf("it lists %d posts of %d", len(listed), s.posts)
	}
	return nil
}

func checkRow(page []byte, p post) error {
	switch {
	case !has(element(page, "nav"), "<a "):
		return errors.New("the menu is missing")
	case !has(page, "<style") && !has(page, "stylesheet"):
		return errors.New("the stylesheet is missing")
	case !has(page, p.lastLine()):
		return fmt.Errorf("the line %q is missing", p.lastLine())
	}
	return nil
}

func checkPost(page []byte, p post) error {
	code := element(page, "pre")
	switch {
	case !has(element(page, "table"), "<td"):
		return errors.New("the table is missing")
	case p.hasCode() && !has(code, p.function()):
		return errors.New("the code is missing")
	case p.hasCode() && !keyword.Match(code):
		return fmt.Errorf("the code is not highlighted: %s", code)
	}
	return checkRow(page, p)
}

func checkRelated(page []byte, p post) error {
	want, tags := 0, p.tags()
	for number := 1; number <= p.of && want < 5; number++ {
		if number != p.number && slices.ContainsFunc(post{number: number}.tags(), func(tag string) bool { return slices.Contains(tags, tag) }) {
			want++
		}
	}
	if got := bytes.Count(element(page, "aside"), []byte("<a ")); got != want {
		return fmt.Errorf("it has %d of the %d related posts", got, want)
	}
	return nil
}

// requires returns a check that a page matches a pattern.
func requires(what, pattern string) func([]byte, post) error {
	expression := regexp.MustCompile(pattern)
	return func(page []byte, _ post) error {
		if !expression.Match(page) {
			return fmt.Errorf("it lacks %s", what)
		}
		return nil
	}
}

func has(part []byte, text string) bool { return bytes.Contains(part, []byte(text)) }

// element returns the source of the first element with a tag, or nothing.
func element(page []byte, tag string) []byte {
	_, rest, _ := bytes.Cut(page, []byte("<"+tag))
	source, _, _ := bytes.Cut(rest, []byte("</"+tag+">"))
	return source
}
