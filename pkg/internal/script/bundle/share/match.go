package share

import (
	"slices"
	"strconv"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// A unit is pieces of one form, each in another script, that a chunk could stand in for.
// Any such pieces will do, since a chunk asks the script for whatever their slots do not
// agree on. A poor match costs bytes, and never changes what a script does.
type unit struct {
	id     int
	pieces []*piece // in the order of the scripts
}

// minDistinct is the size from which a shape alone tells which code it is. `var n = 0` is
// known by the code that uses it, and `f(n)` by the code that it uses.
const minDistinct = 48

type matcher struct {
	units     []*unit
	byForm    map[form]*unit
	byContext map[surroundings]*unit
}

// surroundings is a form, and the units that declare the variables in its slots.
type surroundings struct {
	form
	declarations string
}

// match puts each piece that can move into a unit.
func match(scripts []*script) []*unit {
	count := map[js.Shape]int{}
	for _, s := range scripts {
		for _, whole := range s.outline {
			count[whole.Shape]++
			for _, part := range whole.Parts {
				count[part.Shape]++
			}
		}
	}
	m := matcher{byForm: map[form]*unit{}, byContext: map[surroundings]*unit{}}
	for _, s := range scripts {
		s.cut(count)
		m.add(slices.DeleteFunc(slices.Clone(s.pieces), func(p *piece) bool { return p.kind == js.Fixed || p.kind == js.Licence }))
	}
	return m.units
}

// add matches the pieces of a script with those of the scripts before it.
func (m *matcher) add(pieces []*piece) {
	count := map[form]int{}
	for _, p := range pieces {
		count[p.form]++
	}
	isDistinct := func(p *piece) bool { return p.size >= minDistinct && count[p.form] == 1 }
	for _, p := range slices.SortedStableFunc(slices.Values(pieces), func(a, b *piece) int { return b.size - a.size }) {
		if isDistinct(p) {
			m.byForm[p.form].join(p)
		}
	}
	var created []*piece
	for _, p := range pieces {
		if around := p.surroundings(); around.declarations != "" || p.size >= minDistinct {
			m.byContext[around].join(p)
		}
		if p.unit == nil {
			p.unit = &unit{id: len(m.units), pieces: []*piece{p}}
			m.units, created = append(m.units, p.unit), append(created, p)
		}
	}
	for _, p := range created {
		if isDistinct(p) && m.byForm[p.form] == nil {
			m.byForm[p.form] = p.unit
		}
		if around := p.surroundings(); m.byContext[around] == nil {
			m.byContext[around] = p.unit
		}
	}
}

// join adds a piece to a unit, if there is one and it fits, and likewise what the two refer to.
func (u *unit) join(p *piece) {
	if u == nil || p == nil || p.unit != nil || u.pieces[0].form != p.form || u.pieces[len(u.pieces)-1].script == p.script {
		return
	}
	p.unit, u.pieces = u, append(u.pieces, p)
	for slot, v := range u.pieces[0].variables {
		if v.declaration != nil {
			v.declaration.unit.join(p.variables[slot].declaration)
		}
	}
}

func (p *piece) surroundings() surroundings {
	var ids []byte
	for _, v := range p.variables {
		if d := v.declaration; d != nil && d != p && d.unit != nil {
			ids = append(strconv.AppendInt(ids, int64(d.unit.id), 10), ' ')
		}
	}
	return surroundings{p.form, string(ids)}
}

// in returns a unit's piece in each of some scripts, or nil if one lacks it.
func (u *unit) in(scripts []*script) (pieces []*piece) {
	if len(u.pieces) < len(scripts) {
		return nil
	}
	for _, s := range scripts {
		i, found := slices.BinarySearchFunc(u.pieces, s, func(p *piece, s *script) int { return p.script.index - s.index })
		if !found {
			return nil
		}
		pieces = append(pieces, u.pieces[i])
	}
	return pieces
}
