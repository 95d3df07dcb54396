//go:build !windows

package main

import (
	"os"

	"golang.org/x/term"
)

// takesEscapes reports whether a file is a terminal that acts on escape sequences.
func takesEscapes(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}
