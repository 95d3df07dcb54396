package qjs

import "slices"

// Include returns s with a module's exports added as they are now, and with the
// classes and the tables among them.
func (r *Runtime) Include(s Snapshot, exports Value) Snapshot {
	add := func(object Value) properties {
		if !object.IsObject() || !isExtensible(object) || slices.ContainsFunc(s, func(o *objectSnapshot) bool { return o.object == object }) {
			return nil
		}
		s = append(s, r.snapshotOf(object))
		return s[len(s)-1].properties
	}
	prototype, env := r.NewKey("prototype"), r.NewKey("env")
	for _, member := range add(exports) {
		switch {
		case !member.value.IsObject() || member.key == env: // process.env belongs to the runtime
		case !r.IsFunction(member.value):
			add(member.value)
		case slices.ContainsFunc(slices.Collect(rawProperties(member.value)), func(p property) bool { return p.key == prototype && p.value.IsObject() }):
			members := add(member.value)
			if i := members.index(prototype); i >= 0 {
				add(members[i].value)
			}
		}
	}
	return s
}
