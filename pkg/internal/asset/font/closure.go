package font

import (
	"fmt"
	"iter"
	"slices"
)

// closure is the glyphs that some text can reach.
type closure struct {
	budget
	keep  [1 << 16]bool
	count int
}

func (c *closure) add(glyphs ...int) {
	c.spend(len(glyphs))
	for _, glyph := range glyphs {
		if !c.keep[glyph] {
			c.keep[glyph] = true
			c.count++
		}
	}
}

// covered yields each glyph of a coverage table, after its index there.
func (c *closure) covered(coverage table) iter.Seq2[int, int] {
	return func(yield func(index, glyph int) bool) {
		for i := range coverage.u16(2) {
			first := coverage.u16(4 + 2*i)
			last, index := first, i
			if coverage.u16(0) == 2 {
				first, last, index = coverage.u16(4+6*i), coverage.u16(6+6*i), coverage.u16(8+6*i)
			}
			c.spend(max(last-first, 0) + 1)
			for glyph := first; glyph <= last; glyph++ {
				if !yield(index+glyph-first, glyph) {
					return
				}
			}
		}
	}
}

// subtables yields the parts of every lookup in GSUB or GPOS, with their type.
func (c *closure) subtables(layout table, extension int) iter.Seq2[int, table] {
	return func(yield func(kind int, sub table) bool) {
		if layout == nil || layout.u16(8) == 0 {
			return
		}
		lookups := layout.follow(8)
		for _, offset := range lookups.list(0) {
			lookup := lookups[offset:]
			for _, offset := range lookup.list(4) {
				c.spend(10)
				kind, sub := lookup.u16(0), lookup[offset:]
				if kind == extension {
					kind, sub = sub.u16(2), sub[sub.u32(4):]
				}
				if !yield(kind, sub) {
					return
				}
			}
		}
	}
}

// The types of lookup in GSUB.
const (
	single = 1 + iota
	multiple
	alternate
	ligature
	contextual
	chained
	gsubExtension
	reverse
)

// substitutions adds whatever GSUB can make of the kept glyphs. It takes every
// feature to be on and every context to match, so it errs toward keeping.
func (c *closure) substitutions(gsub table) error {
	for before := -1; before != c.count; {
		before = c.count
		for kind, sub := range c.subtables(gsub, gsubExtension) {
			if kind == contextual || kind == chained {
				continue // they only call other lookups
			}
			if kind < single || kind > reverse || kind == gsubExtension || sub.u16(0) > 2 {
				return fmt.Errorf("it has substitutions of an unknown type, %d", kind)
			}
			for index, glyph := range c.covered(sub.follow(2)) {
				if c.keep[glyph] {
					c.substitute(kind, sub, index, glyph)
				}
			}
		}
	}
	return nil
}

func (c *closure) substitute(kind int, sub table, index, glyph int) {
	switch kind {
	case single:
		if sub.u16(0) == 1 {
			c.add((glyph + sub.u16(4)) & 0xffff)
		} else {
			c.add(sub.u16(6 + 2*index))
		}
	case multiple, alternate:
		c.add(sub.follow(6 + 2*index).list(0)...)
	case ligature:
		set := sub.follow(6 + 2*index)
		for _, offset := range set.list(0) {
			rule, whole := set[offset:], true
			c.spend(rule.u16(2) + 1)
			for i := range rule.u16(2) - 1 {
				whole = whole && c.keep[rule.u16(4+2*i)]
			}
			if whole {
				c.add(rule.u16(0))
			}
		}
	case reverse:
		ahead := 6 + 2*sub.u16(4)
		results := ahead + 2 + 2*sub.u16(ahead)
		c.add(sub.u16(results + 2 + 2*index))
	}
}

// components adds the glyphs of which kept ones are built.
func (c *closure) components(glyphs []table) {
	for before := -1; before != c.count; {
		before = c.count
		c.spend(len(glyphs))
		for i, glyph := range glyphs {
			if c.keep[i] && isComposite(glyph) {
				parts, _, _ := readComposite(glyph)
				c.add(parts...)
			}
		}
	}
}

// kept returns a copy of one part for each glyph, with a filler for the others.
func (c *closure) kept(parts []table, filler table) []table {
	parts = slices.Clone(parts)
	for i := range parts {
		if !c.keep[i] {
			parts[i] = filler
		}
	}
	return parts
}
