package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// sites has a folder for each tool, and one for each variant to lay over Kastro's.
//
//go:embed all:sites
var sites embed.FS

// The variants of Kastro's site.
const (
	plain  = "plain"
	newest = "newest" // every page lists the 10 newest posts
	like   = "like"   // every post has a live button
)

// A site is the blog, as one tool wants it, in a folder.
type site struct {
	dir     string
	tool    *tool
	variant string
	posts   int
	edits   int // how often the first post was edited
	built   bool
}

func (s *site) path(name string) string { return filepath.Join(s.dir, filepath.FromSlash(name)) }

func (s *site) post(number int) post {
	p := post{number: number, of: s.posts}
	if number == 1 {
		p.revision = s.edits
	}
	return p
}

// generate writes the sources into a folder that is new or empty.
func (s *site) generate(ctx context.Context) error {
	if found, _ := os.ReadDir(s.dir); len(found) > 0 {
		return fmt.Errorf("%s is not empty: name a new folder", s.dir)
	}
	err := errors.Join(s.copy("sites/"+s.tool.name, ""), s.copy("sites/style.css", s.tool.stylesheet))
	if s.variant != plain {
		err = errors.Join(err, s.copy("sites/"+s.variant, ""))
	}
	for number := 1; number <= s.posts && err == nil; number++ {
		err = errors.Join(s.writePost(number), ctx.Err())
	}
	return err
}

// edit changes the body of one post, which has code.
func (s *site) edit() error {
	s.edits++
	return s.writePost(1)
}

// clean removes the output and every cache.
func (s *site) clean() error {
	var err error
	for _, name := range append([]string{output}, s.tool.caches...) {
		err = errors.Join(err, os.RemoveAll(s.path(name)))
	}
	return err
}

func (s *site) writePost(number int) error {
	p := s.post(number)
	return s.write(s.tool.posts+"/"+p.id()+".md", p.markdown())
}

// copy writes an embedded file or folder into the site.
func (s *site) copy(from, to string) error {
	return fs.WalkDir(sites, from, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := sites.ReadFile(name)
		if err != nil {
			return err
		}
		return s.write(to+strings.TrimPrefix(name, from), data)
	})
}

func (s *site) write(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(s.path(name)), 0o755); err != nil {
		return err
	}
	return os.WriteFile(s.path(name), data, 0o644)
}
