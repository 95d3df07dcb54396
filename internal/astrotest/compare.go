package astrotest

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
)

// maxDistance is what two encoders may make of one picture; see distance.
const maxDistance = 10

// A Difference is one that is known: text that Astro's normalised file has, and what
// Kastro's has in its place. If Astro is empty, Kastro's has one more line.
type Difference struct{ Astro, Kastro string }

// Compare returns how a file differs between the outputs of Astro and of Kastro, or nil.
// What it loads counts as part of it. A known difference must still be there.
func Compare(astro, ours, file string, known ...Difference) error {
	want, got := &reader{out: astro}, &reader{out: ours}
	a, b := want.normalised(file), got.normalised(file)
	if err := errors.Join(append(want.errs, got.errs...)...); err != nil {
		return err
	}
	for _, d := range known {
		switch {
		case !strings.Contains(a, d.Astro) || !strings.Contains(b, d.Kastro):
			return fmt.Errorf("the known difference %q is gone", d)
		case d.Astro == "":
			b = strings.Replace(b, d.Kastro, "", 1)
		default:
			a = strings.Replace(a, d.Astro, d.Kastro, 1)
		}
	}
	if a != b {
		return errors.New(string(diff.Diff("astro", []byte(a), "kastro", []byte(b))))
	}
	for i := range min(len(want.pictures), len(got.pictures)) {
		theirs, own := want.pictures[i], got.pictures[i]
		if d := distance(theirs, own); d > maxDistance && theirs.Bounds() == own.Bounds() {
			return fmt.Errorf("picture %d, %s, differs from Astro's by %.1f", i+1, own.name, d)
		}
	}
	return nil
}

func (r *reader) normalised(file string) string {
	data, err := os.ReadFile(filepath.Join(r.out, file))
	r.errs = append(r.errs, err)
	text := string(data)
	switch path.Ext(file) {
	case ".html":
		return r.dom(text)
	case ".xml":
		text, err = XML(data)
		r.errs = append(r.errs, err)
	}
	return r.rename(text)
}
