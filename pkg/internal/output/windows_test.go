package output

import (
	"errors"
	"os"
	"syscall"
	"testing"
	"testing/synctest"
)

func TestNamesOnWindows(t *testing.T) {
	for _, path := range []string{"wiki/Help:Contents/index.html", "why?/index.html", `a"b`, "a|b", "a*", "<a>", "etc./index.html", "a /b",
		".git./config", "tags/aux/index.html", "NUL", "con.html", "Com1.tar.gz", "lpt²", "prn .txt"} {
		if checkForWindows(path) == nil {
			t.Errorf("%q is allowed", path)
		}
	}
	for _, path := range []string{"index.html", ".well-known/a b.txt", "console/index.html", "icon.svg", "com10", "a.aux", "çay & #1%/x"} {
		if err := checkForWindows(path); err != nil {
			t.Errorf("%q %v", path, err)
		}
	}
}

func TestOpenFilesAreWaitedFor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, c := range []struct {
			cause           syscall.Errno
			failures, tries int
		}{{32, 0, 1}, {32, 3, 4}, {5, 3, 4}, {5, 100, 12}, {2, 3, 1}} {
			tries := 0
			err := retryWhileOpen(func() error {
				if tries++; tries > c.failures {
					return nil
				}
				return &os.LinkError{Op: "rename", Err: c.cause}
			})
			if tries != c.tries || errors.Is(err, c.cause) != (tries <= c.failures) {
				t.Errorf("%+v: got %v after %d tries", c, err, tries)
			}
		}
	})
}
