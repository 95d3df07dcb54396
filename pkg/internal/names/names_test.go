package names

import (
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestMint(t *testing.T) {
	table := NewTable()
	table.Reserve("B")
	for _, c := range []struct{ scope, name, want string }{
		{"a", "x", "A"},
		{"a", "y", "C"},
		{"b", "x", "D"},
		{"a", "x", "A"},
		{"", "ax", "E"},
	} {
		if got := table.Mint(c.scope, c.name); got != c.want {
			t.Errorf("Mint(%q, %q) = %q, want %q", c.scope, c.name, got, c.want)
		}
	}
}

func TestNamesAreDistinctShortAndSafe(t *testing.T) {
	shape := regexp.MustCompile(`^[A-Y][A-Za-z0-9]*$`)
	table, seen, length := NewTable(), map[string]bool{}, 1
	for i := range 100_000 {
		name := table.Mint("s", strconv.Itoa(i))
		if seen[name] || !shape.MatchString(name) || strings.Contains(strings.ToLower(name), "ad") || len(name) < length {
			t.Fatalf("name %d is %q", i, name)
		}
		seen[name], length = true, len(name)
	}
	if length != 4 {
		t.Errorf("the last name has %d characters, want 4", length)
	}
}

func TestKeywordsAreSkipped(t *testing.T) {
	table := NewTable()
	table.next = 13 + 25*(1+14) + 25*62*(1+13) + 25*62*62*(1+4)
	if got := nth(table.next); got != "NONE" {
		t.Fatalf("the test starts at %q", got)
	}
	if got := table.Mint("s", "x"); got != "OONE" {
		t.Errorf("got %q, want OONE", got)
	}
}
