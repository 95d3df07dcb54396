package site

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// ErrChanged says that a file is no longer what a change to it was meant for.
var ErrChanged = errors.New("the file has changed meanwhile")

// Writable says why a file is not the site's own to change, or returns nil.
func (t *Tree) Writable(file string) error {
	_, err := t.own(file)
	return err
}

// own returns the name, with no links in it, of a file that may be changed.
func (t *Tree) own(file string) (string, error) {
	if t.InTheme(file) {
		return "", errors.New("the file belongs to the theme")
	}
	target, err := filepath.EvalSymlinks(t.Abs(file))
	if err != nil {
		return "", errors.New("the file is not in the site's folder")
	}
	for _, name := range []string{file, t.Rel(target)} {
		parts := strings.Split(strings.ToLower(name), "/")
		switch {
		case slices.Contains(parts, "node_modules"):
			return "", errors.New("the file belongs to a package")
		case !filepath.IsLocal(name):
			return "", errors.New("the file lies outside the site")
		case parts[0] == ".kastro" || parts[0] == "dist" || slices.Contains(parts, ".git"):
			return "", errors.New("the file is generated")
		}
	}
	if info, err := os.Stat(target); err != nil || !info.Mode().IsRegular() || info.Mode()&0o200 == 0 {
		return "", errors.New("the file is read-only")
	}
	return t.Rel(target), nil
}

// Replace changes a range of a file whose Text is still the given one. All its other
// bytes stay, and the new text gets its encoding and line ends.
func (t *Tree) Replace(file, text string, start, end int, replacement string) error {
	name, err := t.own(file)
	if err != nil {
		return err
	}
	before, err := t.Read(file)
	if err != nil {
		return err
	}
	if now, err := decode(file, before); err != nil || now != text {
		return ErrChanged
	}
	after, err := splice(before, start, end, replacement)
	// The encoding is a guess from the bytes, which other bytes could overturn.
	if got, _ := decode(file, after); err != nil || got != text[:start]+replacement+text[end:] {
		return errors.New("the file's encoding cannot hold this text; save the file as UTF-8")
	}
	if err = t.swap(name, before, after); err == nil || errors.Is(err, ErrChanged) {
		return err
	}
	return fmt.Errorf("cannot write the file: %w", withoutPath(err))
}

// splice replaces the bytes for a range of the text that decode makes of them.
func splice(data []byte, start, end int, replacement string) ([]byte, error) {
	enc, _ := wideEncoding(data)
	if enc == nil && utf8.Valid(data) {
		enc = encoding.Nop
	} else if enc == nil {
		enc = charmap.Windows1252
	}
	whole, err := enc.NewDecoder().String(string(data))
	if err != nil {
		return nil, err
	}
	inWhole := func(offset int) int {
		at := len(whole) - len(strings.TrimLeft(whole, byteOrderMark))
		for range offset {
			if at++; strings.HasPrefix(whole[at-1:], "\r\n") {
				at++
			}
		}
		return at
	}
	start, end = inWhole(start), inWhole(end)
	head, err := enc.NewEncoder().String(whole[:start])
	old, err2 := enc.NewEncoder().String(whole[start:end])
	middle, err3 := enc.NewEncoder().String(strings.ReplaceAll(replacement, "\n", lineEnd(whole, start)))
	if err := errors.Join(err, err2, err3); err != nil {
		return nil, err
	}
	return slices.Concat(data[:len(head)], []byte(middle), data[len(head)+len(old):]), nil
}

// lineEnd returns what ends the line at an offset, or else the first line.
func lineEnd(text string, offset int) string {
	for _, rest := range []string{text[offset:], text} {
		if i := strings.IndexAny(rest, "\r\n"); i >= 0 && strings.HasPrefix(rest[i:], "\r\n") {
			return "\r\n"
		} else if i >= 0 {
			return rest[i : i+1]
		}
	}
	return "\n"
}

// swap renames a new file into place, so that a full disk or a crash leaves the old one
// whole. Through os.Root, a link that was made since the checks cannot lead out of the site.
func (t *Tree) swap(name string, before, after []byte) error {
	root, err := os.OpenRoot(t.root)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	info, err := root.Stat(name)
	if err != nil {
		return err
	}
	temporary := path.Join(path.Dir(name), "."+rand.Text()+"~") // litter, to the watcher
	defer func() { _ = root.Remove(temporary) }()               // it is gone if all went well
	if err := root.WriteFile(temporary, after, 0o600); err != nil {
		return err
	}
	if err := root.Chmod(temporary, info.Mode().Perm()); err != nil {
		return err
	}
	if now, err := root.ReadFile(name); err != nil || !bytes.Equal(now, before) {
		return ErrChanged
	}
	return root.Rename(temporary, name)
}
