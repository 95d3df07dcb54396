package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
)

// keyword matches a word that every sample has, once a highlighter has marked it.
var keyword = regexp.MustCompile(`<span [^>]+>\s*return\s*</span>`)

// check makes sure that a build did all of its work, since a tool that skips some
// would look fast.
func (s *site) check(ctx context.Context) error {
	if err := s.checkFile("index.html", s.checkIndex); err != nil {
		return err
	}
	for number := 1; number <= s.posts; number++ {
		p := s.post(number)
		err := s.checkFile("blog/"+p.id()+"/index.html", func(page []byte) error { return checkPost(page, p, s.variant) })
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func (s *site) checkFile(name string, check func([]byte) error) error {
	page, err := os.ReadFile(s.path(output + "/" + name))
	if err == nil {
		err = check(page)
	}
	if err != nil {
		return fmt.Errorf("%s did not write %s as it should: %w", s.tool.name, name, err)
	}
	return nil
}

func (s *site) checkIndex(page []byte) error {
	if links := bytes.Count(element(page, "ul"), []byte("/blog/post-")); links != s.posts {
		return fmt.Errorf("it lists %d posts of %d", links, s.posts)
	}
	return nil
}

func checkPost(page []byte, p post, variant string) error {
	has := func(part []byte, text string) bool { return bytes.Contains(part, []byte(text)) }
	code := element(page, "pre")
	switch {
	case !has(element(page, "nav"), "/blog/post-2/"):
		return errors.New("the menu is missing")
	case !has(page, "<style") && !has(page, "stylesheet"):
		return errors.New("the stylesheet is missing")
	case !has(element(page, "table"), "<td"):
		return errors.New("the table is missing")
	case !has(page, p.lastLine()):
		return fmt.Errorf("the line %q is missing", p.lastLine())
	case p.hasCode() && !has(code, p.function()):
		return errors.New("the code is missing")
	case p.hasCode() && !keyword.Match(code):
		return fmt.Errorf("the code is not highlighted: %s", code)
	case variant == newest && bytes.Count(element(page, "aside"), []byte("<a ")) != min(10, p.of):
		return errors.New("the newest posts are missing")
	case variant == like && (!has(page, "<button") || !has(page, "<script")):
		return errors.New("the live button is missing")
	}
	return nil
}

// element returns the source of the first element with a tag, or nothing.
func element(page []byte, tag string) []byte {
	_, rest, _ := bytes.Cut(page, []byte("<"+tag))
	source, _, _ := bytes.Cut(rest, []byte("</"+tag+">"))
	return source
}
