package intl

import (
	"cmp"
	"slices"
)

type collator struct {
	*weights
	sensitivity       string
	numeric           bool
	ignorePunctuation bool
	backwards         bool // the last accent counts most
}

func (l *Library) collator(loc locale, o *options) func(a, b string) (int, error) {
	o.only("usage", "sort")
	o.only("collation")
	o.only("caseFirst", loc.CaseFirst)
	o.resolve("usage", "sort")
	c := &collator{
		weights:           l.weights(loc.Collation),
		sensitivity:       o.report("sensitivity", "variant", "base", "accent", "case"),
		numeric:           o.values["numeric"] == true,
		ignorePunctuation: o.values["ignorePunctuation"] == true || loc.IgnoresPunctuation && !o.has("ignorePunctuation"),
		backwards:         loc.Tables == "fr-CA",
	}
	o.resolve("ignorePunctuation", c.ignorePunctuation)
	o.resolve("collation", "default")
	o.resolve("numeric", c.numeric)
	o.resolve("caseFirst", loc.CaseFirst)
	return c.compare
}

func (c *collator) elements(buffer []element, text string) []element {
	elements := c.appendElements(buffer, text, c.numeric)
	if !c.ignorePunctuation {
		return elements
	}
	dropping := false // an accent goes with what it is on
	return slices.DeleteFunc(elements, func(e element) bool {
		if e.letter != 0 {
			dropping = e.letter > 0 && e.letter <= c.punctuation
		}
		return dropping
	})
}

func (c *collator) compare(a, b string) (int, error) {
	var buffers [2][64]element
	x, y := c.elements(buffers[0][:0], a), c.elements(buffers[1][:0], b)

	// A character that the table lacks is an error only where it would decide.
	p, q := firstDifference(x, y, func(e element) int32 { return e.letter })
	if unknown := min(p, q); unknown < 0 {
		return 0, lacks("sorting by the character %#U", -unknown)
	}
	if p == q && (c.sensitivity == "accent" || c.sensitivity == "variant") {
		p, q = c.accentDifference(x, y)
	}
	if p == q && c.sensitivity == "case" {
		p, q = firstDifference(x, y, func(e element) int32 {
			if e.letter == 0 {
				return 0
			}
			return e.casing + 1
		})
	}
	if p == q && c.sensitivity == "variant" {
		p, q = firstDifference(x, y, func(e element) int32 { return e.variant<<1 | 1 })
	}
	return cmp.Compare(p, q), nil
}

func (c *collator) accentDifference(x, y []element) (p, q int32) {
	if c.backwards {
		x, y = slices.Clone(x), slices.Clone(y)
		slices.Reverse(x)
		slices.Reverse(y)
	}
	return firstDifference(x, y, func(e element) int32 { return e.accent - noAccent })
}

// firstDifference returns the first weights that differ. It passes over those
// that are 0, and gives 0 for a list that has ended.
func firstDifference(x, y []element, weight func(element) int32) (p, q int32) {
	for {
		for p = 0; p == 0 && len(x) > 0; x = x[1:] {
			p = weight(x[0])
		}
		for q = 0; q == 0 && len(y) > 0; y = y[1:] {
			q = weight(y[0])
		}
		if p != q || p == 0 {
			return p, q
		}
	}
}
