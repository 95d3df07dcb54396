// Package names hands out the short names of a site's scoped classes, ids and
// keyframes. In go the names that the site spells out and must keep, then the
// scoped names; out come A, B, … in the order of asking.
package names

import (
	"strings"
	"sync"
)

const (
	// A capital keeps a name apart from heading anchors and highlighter classes.
	// Z is left out: it starts the ids that are minted per page, for handlers.
	initials = "ABCDEFGHIJKLMNOPQRSTUVWXY"
	rest     = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
)

// Table holds the names of one site. It is safe for concurrent use, but its
// names are reproducible only if they are first asked for in a fixed order.
type Table struct {
	mu       sync.Mutex
	reserved map[string]bool
	minted   map[scoped]string
	next     int
	readable bool
}

type scoped struct{ scope, name string }

// NewTable returns an empty table.
func NewTable() *Table {
	return &Table{reserved: map[string]bool{}, minted: map[scoped]string{}}
}

// Reserve keeps Mint from returning name. Every call must come before the first
// Mint, since a name that was handed out cannot be taken back.
func (t *Table) Reserve(name string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.reserved[name] = true
}

// Mint returns the short name for a name in a scope, the same one every time.
func (t *Table) Mint(scope, name string) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	key := scoped{scope, name}
	if short, ok := t.minted[key]; ok {
		return short
	}
	if t.readable {
		t.minted[key] = t.spell(scope, name)
		return t.minted[key]
	}
	for {
		short := nth(t.next)
		t.next++
		if !t.reserved[short] && usable(short) {
			t.minted[key] = short
			return short
		}
	}
}

// nth returns the candidate at an index: A to Y, then AA, BA, and so on.
func nth(n int) string {
	name := []byte{initials[n%len(initials)]}
	for n /= len(initials); n > 0; n /= len(rest) {
		n--
		name = append(name, rest[n%len(rest)])
	}
	return string(name)
}

// usable rules out what ad blockers hide, and the short keywords of the
// animation shorthand, which CSS would not take for the name of keyframes.
func usable(name string) bool {
	switch lower := strings.ToLower(name); lower {
	case "auto", "both", "ease", "none", "unset":
		return false
	default:
		return !strings.Contains(lower, "ad")
	}
}
