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

// sites has the layers that designs are made of.
//
//go:embed all:sites
var sites embed.FS

// A site is a design at one size, as one tool wants it, in a folder.
type site struct {
	*design
	dir   string
	tool  *tool
	posts int
	edits int // how often the first post was edited
	built bool
	env   []string // for the tool, beside the usual
}

func (s *site) file(name string) string { return filepath.Join(s.dir, filepath.FromSlash(name)) }

func (s *site) post(number int) post {
	p := post{number: number, of: s.posts, path: s.path, fields: s.fields}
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
	err := s.copy("sites/style.css", s.tool.stylesheet)
	for _, layer := range s.layers {
		folder := "sites/" + layer + "/" + s.tool.name
		if _, missing := fs.Stat(sites, folder); missing == nil {
			err = errors.Join(err, s.copy(folder, ""))
		}
	}
	if err == nil && s.npm {
		err = installPackages(ctx, s.dir)
	}
	if err != nil {
		return err
	}
	return s.content(ctx, s)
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
		err = errors.Join(err, os.RemoveAll(s.file(name)))
	}
	return err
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
	if err := os.MkdirAll(filepath.Dir(s.file(name)), 0o755); err != nil {
		return err
	}
	return os.WriteFile(s.file(name), data, 0o644)
}
