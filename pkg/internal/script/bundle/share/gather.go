package share

import (
	"context"
	"slices"
	"strconv"
)

// A chunk is code that some scripts all have.
type chunk struct {
	File
	weight int // compressed
	users  []*script
	rows   []row // in the order of the first user

	// What write has found.
	exports []binding
	inputs  []binding
	passed  map[*variable]bool // those in the inputs
	runs    []row              // the first of each
}

// A row is a unit's piece in each user of a chunk.
type row []*piece

// A binding is a variable of a chunk's code, as the variable that it is in each user.
type binding []*variable

func (r row) binding(slot int) binding {
	b := make(binding, len(r))
	for user, p := range r {
		b[user] = p.variables[slot]
	}
	return b
}

// isIn reports whether a chunk declares the variable for all its users at once.
func (b binding) isIn(c *chunk) bool {
	first := b[0].declaration
	if first == nil || first.chunk != c {
		return false
	}
	slot := slices.Index(first.variables, b[0])
	return !slices.ContainsFunc(b, func(v *variable) bool {
		return v.declaration == nil || v.declaration.unit != first.unit || v.declaration.variables[slot] != v
	})
}

func (b binding) key() string {
	var key []byte
	for _, v := range b {
		key = append(strconv.AppendInt(key, int64(v.id), 36), ' ')
	}
	return string(key)
}

// gather makes the chunks, and first those with the most users. What a wider set of scripts
// has in common, and is too little for a chunk, goes into those of the narrower sets.
func gather(ctx context.Context, units []*unit) (chunks []*chunk) {
	var sets [][]*script
	seen := map[string]bool{}
	for _, u := range units {
		var users []*script
		var key []byte
		for _, p := range u.pieces {
			users, key = append(users, p.script), append(strconv.AppendInt(key, int64(p.script.index), 36), ' ')
		}
		if len(users) > 1 && !seen[string(key)] {
			sets, seen[string(key)] = append(sets, users), true
		}
	}
	slices.SortStableFunc(sets, func(a, b []*script) int { return len(b) - len(a) })
	for _, users := range sets {
		if ctx.Err() != nil {
			break
		}
		if c := (&chunk{users: users}); c.fill() {
			chunks = append(chunks, c)
			for _, s := range users {
				s.chunks = append(s.chunks, c)
			}
		}
	}
	return chunks
}

// fill claims the pieces that all of a chunk's users have and no other chunk has taken, if
// they are enough.
func (c *chunk) fill() bool {
	for _, p := range c.users[0].pieces {
		if p.unit == nil || p.chunk != nil {
			continue
		}
		if r := row(p.unit.in(c.users)); r != nil && !slices.ContainsFunc(r, func(p *piece) bool { return p.chunk != nil }) {
			c.rows = append(c.rows, r.moveTo(c))
		}
	}
	for c.size() >= minChunk {
		if !c.leaveAssigned() {
			return true
		}
	}
	for _, r := range c.rows {
		r.moveTo(nil)
	}
	return false
}

func (r row) moveTo(c *chunk) row {
	for _, p := range r {
		p.chunk = c
	}
	return r
}

func (c *chunk) size() (bytes int) {
	for _, r := range c.rows {
		bytes += r[0].size
	}
	return bytes
}

// leaveAssigned gives back the declarations of variables that a script would have to assign
// to, which it cannot do to an import. It reports whether there were any.
func (c *chunk) leaveAssigned() bool {
	assigned := map[*variable]bool{}
	for _, r := range c.rows {
		for slot, s := range r[0].slots {
			if !s.Assigns && !s.Declares {
				continue
			}
			b := r.binding(slot)
			isInput := !b.isIn(c)
			for _, v := range b {
				assigned[v] = assigned[v] || isInput || slices.ContainsFunc(v.users, func(p *piece) bool { return p.chunk != c && p.assigns(v) })
			}
		}
	}
	before := len(c.rows)
	c.rows = slices.DeleteFunc(c.rows, func(r row) bool {
		leaves := slices.ContainsFunc(r, func(p *piece) bool {
			return slices.ContainsFunc(p.variables, func(v *variable) bool { return v.declaration == p && assigned[v] })
		})
		if leaves {
			r.moveTo(nil)
		}
		return leaves
	})
	return len(c.rows) < before
}
