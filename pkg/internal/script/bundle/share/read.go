package share

import (
	"slices"
	"unique"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// script is a Script while it is being split.
type script struct {
	*Script
	index     int
	outline   []js.Piece
	pieces    []*piece
	chunks    []*chunk
	rewritten []byte
}

// A piece is a top-level statement of one script.
type piece struct {
	form
	script    *script
	size      int
	slots     []js.Slot
	variables []*variable // one for each slot
	rank      int         // its place among those that are not hoisted
	unit      *unit       // nil if it cannot move
	chunk     *chunk
}

// form is what pieces must have in common to be written once.
type form struct {
	kind  js.PieceKind
	shape unique.Handle[js.Shape]
	// hoisted says that nothing can tell if the piece is evaluated before all others.
	hoisted bool
}

// variable is a top-level variable of one script.
type variable struct {
	id          int
	declaration *piece // nil if it is imported
	users       []*piece
}

// read parses the script. One that cannot be cut has no pieces, and stays as it is.
func (s *script) read() {
	s.outline, _ = js.Outline(string(s.Code))
	intern(s.outline)
}

// intern keeps one copy of a package's text, however many scripts have it.
func intern(pieces []js.Piece) {
	for i, p := range pieces {
		pieces[i].Shape = unique.Make(p.Shape).Value()
		intern(p.Parts)
	}
}

// cut makes the script's pieces. A statement is cut into its parts if one of those is more
// common than the whole, as a handler is that pages bind to different elements.
func (s *script) cut(count map[js.Shape]int) {
	variables := map[int]*variable{}
	add := func(from js.Piece) {
		p := &piece{form: form{from.Kind, unique.Make(from.Shape), from.IsInert}, script: s, size: from.Shape.Size(), slots: from.Slots}
		for _, slot := range from.Slots {
			if variables[slot.Variable] == nil {
				variables[slot.Variable] = &variable{id: slot.Variable}
			}
			v := variables[slot.Variable]
			p.variables, v.users = append(p.variables, v), append(v.users, p)
			if slot.Declares && v.declaration != nil {
				v.declaration.fix()
				p.fix()
			} else if slot.Declares {
				v.declaration = p
			}
		}
		s.pieces = append(s.pieces, p)
	}
	for _, whole := range s.outline {
		parts := whole.Parts
		if !slices.ContainsFunc(parts[:max(0, len(parts)-1)], func(part js.Piece) bool { return count[part.Shape] > count[whole.Shape] }) {
			parts = []js.Piece{whole}
		}
		for _, part := range parts {
			add(part)
		}
	}
	s.outline = nil
	s.order()
}

// fix keeps a piece where it is, as one of several declarations of a variable must be.
func (p *piece) fix() {
	if p.kind == js.Declarator {
		p.shape = unique.Make("var" + p.shape.Value())
	}
	p.kind, p.hoisted = js.Fixed, false
}

// order ranks the pieces. A `var` that earlier code can reach is not hoisted, since that
// code may see it undefined, or assign to it.
func (s *script) order() {
	reached := map[*variable]bool{}
	rank := 0
	for _, p := range s.pieces {
		if p.kind == js.Declarator && p.hoisted && reached[p.variables[0]] && !p.isBare() {
			p.hoisted = false
		}
		if p.hoisted {
			continue
		}
		p.rank = rank
		rank++
		for todo := slices.Clone(p.variables); len(todo) > 0; {
			v := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			if !reached[v] && v.declaration != nil {
				todo = append(todo, v.declaration.variables...)
			}
			reached[v] = true
		}
	}
}

// isBare reports whether a declarator has no value.
func (p *piece) isBare() bool {
	return p.shape.Value().Fill(func(int, bool) string { return "" }) == " "
}

// assigns reports whether a piece assigns to a variable.
func (p *piece) assigns(v *variable) bool { return p.slots[slices.Index(p.variables, v)].Assigns }
