package main

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// supplements holds, in a folder for each module's path, the notices that its code
// calls for and that it does not carry.
//
//go:embed notices
var supplements embed.FS

var (
	licenceName = regexp.MustCompile(`(?i)^((un)?licen[cs]es?|copying|copyright)([-_.].*)?$`)
	noticeName  = regexp.MustCompile(`(?i)^(notices?|patents)([-_.].*)?$`)
)

// component is a module, or Go itself, that is linked into the program.
type component struct {
	Path, Version, Dir string
	Main               bool
	folders            map[string]bool // those in Dir that hold what is linked or embedded, and those above them
}

// notices returns the licences of all that is in the program for any of the targets.
func notices(ctx context.Context, root string, targets []target) ([]byte, error) {
	linked := map[string]*component{}
	for _, t := range targets {
		if err := addLinked(ctx, root, t, linked); err != nil {
			return nil, err
		}
	}
	toolchain, err := targets[0].goCommand(ctx, root, "env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	version, dir, _ := strings.Cut(toolchain, "\n")
	linked["Go"] = &component{Path: "Go", Version: version, Dir: dir, folders: map[string]bool{".": true}}

	out := bytes.NewBufferString("Kastro contains the software and data below, each under the terms that follow its name.\n")
	var faults []error
	for _, name := range slices.Sorted(maps.Keys(linked)) {
		faults = append(faults, linked[name].writeNotices(out))
	}
	return out.Bytes(), errors.Join(faults...)
}

// addLinked adds the modules that the program for a target is made from.
func addLinked(ctx context.Context, root string, t target, linked map[string]*component) error {
	list, err := t.goCommand(ctx, root, "list", "-deps", "-json=Dir,Module,EmbedFiles", mainPackage)
	if err != nil {
		return err
	}
	for decoder := json.NewDecoder(strings.NewReader(list)); decoder.More(); {
		var pkg struct {
			Dir        string
			Module     *component // nil in the standard library
			EmbedFiles []string
		}
		if err := decoder.Decode(&pkg); err != nil {
			return err
		}
		if pkg.Module == nil {
			continue
		}
		c := linked[pkg.Module.Path]
		if c == nil {
			c = pkg.Module
			c.folders, linked[c.Path] = map[string]bool{".": true}, c
		}
		dir, err := filepath.Rel(c.Dir, pkg.Dir)
		if err != nil {
			return err
		}
		for _, name := range append(pkg.EmbedFiles, "source.go") {
			for folder := path.Dir(path.Join(filepath.ToSlash(dir), name)); !c.folders[folder]; folder = path.Dir(folder) {
				c.folders[folder] = true
			}
		}
	}
	return nil
}

// writeNotices fails if the component has no licence at its top.
func (c *component) writeNotices(out *bytes.Buffer) error {
	files := os.DirFS(c.Dir)
	names, err := c.noticeFiles(files)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Path, err)
	}
	if !slices.ContainsFunc(names, func(name string) bool { return licenceName.MatchString(strings.Split(name, "/")[0]) }) {
		return fmt.Errorf("%s has no licence file, so it cannot be distributed; use a version that has one, or do without it", c.Path)
	}
	if c.Main { // its own licence is a file of every package
		names = slices.DeleteFunc(names, func(name string) bool { return name == "LICENSE" })
	}
	write := func(files fs.FS, name, label string) error {
		text, err := fs.ReadFile(files, name)
		if err == nil && !utf8.Valid(text) {
			text, err = charmap.Windows1252.NewDecoder().Bytes(text)
		}
		rule := strings.Repeat("=", 80)
		text = bytes.Trim(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), "\n")
		fmt.Fprintf(out, "\n%s\n%s: %s\n%[1]s\n\n%[4]s\n", rule, strings.TrimSpace(c.Path+" "+c.Version), label, text)
		return err
	}
	for _, name := range names {
		err = errors.Join(err, write(files, name, name))
	}
	extra, _ := fs.Glob(supplements, path.Join("notices", c.Path, "*.txt")) // a module's path has no wildcards
	for _, name := range extra {
		err = errors.Join(err, write(supplements, name, strings.TrimSuffix(path.Base(name), ".txt")))
	}
	return err
}

// noticeFiles finds the licences in the component's folders. Code that a module has
// taken from elsewhere, such as a codec, has its licence beside it.
func (c *component) noticeFiles(files fs.FS) (names []string, err error) {
	for _, folder := range slices.Sorted(maps.Keys(c.folders)) {
		entries, err := fs.ReadDir(files, folder)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			switch name := path.Join(folder, e.Name()); {
			case path.Ext(name) == ".go":
			case e.IsDir() && licenceName.MatchString(e.Name()):
				within, _ := fs.Glob(files, name+"/*")
				names = append(names, within...)
			case !e.IsDir() && (licenceName.MatchString(e.Name()) || noticeName.MatchString(e.Name())):
				names = append(names, name)
			}
		}
	}
	return names, nil
}
