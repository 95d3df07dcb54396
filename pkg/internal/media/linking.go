package media

import (
	"context"
	"errors"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
)

// CopyCode stages a stylesheet or a script as it is, but that its relative URLs lead to
// hashed copies too: they would not hold in the folder that it moves to.
func (l *Library) CopyCode(file string, role reference.Role) (string, error) {
	return Once(l, "code "+file, func() (string, error) {
		c := codeCopier{Library: l, urls: map[string]string{}}
		return c.copy(file, role), errors.Join(c.errs...)
	})
}

type codeCopier struct {
	*Library
	urls map[string]string
	open []string // the files that lead to the current one
	errs []error
}

func (c *codeCopier) copy(file string, role reference.Role) string {
	if address, ok := c.urls[file]; ok {
		return address
	}
	if role == reference.Script && NeedsCompiling(file) {
		address, err := c.Bundle(file)
		c.urls[file], c.errs = address, append(c.errs, err)
		return address
	}
	data, err := c.Tree.Read(file)
	if err != nil {
		c.errs = append(c.errs, err)
		return ""
	}
	text, find := string(data), reference.InCSS
	if role == reference.Script {
		find = reference.InScript
	}
	c.open = append(c.open, file)
	linked := find(text, func(u reference.URL) string {
		name, err := url.PathUnescape(u.Path())
		target := path.Join(path.Dir(file), name)
		if err != nil || strings.HasPrefix(name, "/") || IsPrivate(target) || !c.Tree.Has(target) {
			return u.Dest
		}
		if slices.Contains(c.open, target) {
			c.errs = append(c.errs, diag.Errorf(diag.At(file, text, u.Offset), "this imports %s, which leads back here, so neither can be named by its hash", target).
				WithHint("Put these files in public/, and link them from /."))
			return u.Dest
		}
		// Both are in the one folder of hashed files.
		return "./" + path.Base(c.follow(target, u.Role)) + u.Dest[len(u.Path()):]
	})
	c.open = c.open[:len(c.open)-1]
	c.urls[file], err = c.Emit(path.Base(file), file, []byte(linked))
	c.errs = append(c.errs, err)
	return c.urls[file]
}

func (c *codeCopier) follow(file string, role reference.Role) string {
	if role != reference.File {
		return c.copy(file, role)
	}
	address, err := c.Optimised(context.Background(), file)
	c.errs = append(c.errs, err)
	return address
}

// NeedsCompiling reports whether a file is a script in a language that browsers do not run.
func NeedsCompiling(file string) bool {
	return slices.Contains([]string{".ts", ".mts", ".tsx", ".jsx"}, path.Ext(file))
}

// IsPrivate reports whether a file is outside the site, or hidden. No such file is
// published because a URL names it.
func IsPrivate(file string) bool { return strings.Contains("/"+file, "/.") }
