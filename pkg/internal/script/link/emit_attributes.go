package link

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// This file gives objects what their literals cannot say, where the script could tell.

// mayBeWritten reports whether shipped code may try to assign to a property.
func (e *emitter) mayBeWritten(o *object, s *slot) bool {
	return s.written || o.assigned || o.escaped && (e.blindWrites[s.Key] || e.blindWrites[""])
}

// attributes makes a property hidden or read-only.
func (e *emitter) attributes(o *object, key string, s *slot) {
	var attributes []string
	if s.Hidden && o.whole && (!compile.IsPrivate(key) || s.Symbol != nil) && key != "prototype" {
		attributes = append(attributes, "enumerable:false")
	}
	if s.ReadOnly && !o.Frozen && e.mayBeWritten(o, s) {
		attributes = append(attributes, "writable:false,configurable:false")
	}
	if attributes != nil {
		e.repair(o, func(self []piece) []piece {
			return join("Object.defineProperty(", self, ",", e.keyValue(key), ",{"+strings.Join(attributes, ",")+"})")
		})
	}
}

// keyValue returns a key as an expression.
func (e *emitter) keyValue(key string) []piece {
	if compile.IsPrivate(key) {
		return e.symbol(key)
	}
	return text(quote(cmp.Or(e.short[key], key)))
}

// lock freezes or seals an object that the site's code did.
func (e *emitter) lock(o *object) {
	if o.Lock == "" {
		return
	}
	asked := o.escaped && (e.fixedKeys["isFrozen"] || e.fixedKeys["isSealed"] || e.fixedKeys["isExtensible"] || len(e.blindWrites) > 0 || len(e.exports) > 0)
	for _, s := range o.slots {
		asked = asked || s.written
	}
	if asked || o.assigned {
		// This repair is made in the round after the object's others.
		e.repairs = append(e.repairs, func() {
			e.repair(o, func(self []piece) []piece { return join("Object."+o.Lock+"(", self, ")") })
		})
	}
}

// nameFunction gives a function the name and the length that code reads from it, which
// minifying would change.
func (e *emitter) nameFunction(o *object, at place) {
	for _, key := range []string{"name", "length"} {
		if s := o.slots[key]; o.looked[key] && !s.absent && s.Get == nil {
			e.repair(o, func(self []piece) []piece {
				return join("Object.defineProperty(", self, ","+quote(key)+",{value:", e.value(s.Value, at), "})")
			})
		}
	}
}

// isFromText reports whether a property of a real class, or of its prototype, is as the class's text has it.
func (e *emitter) isFromText(class *object, key string, s *slot) bool {
	fn := e.object(*cmp.Or(s.Get, s.Set, &s.Value))
	isOwn := fn != nil && fn.class == class && (class.code.Members[fn.Index].Key == key || class.code.Members[fn.Index].Computed != nil)
	return isOwn || key == "prototype" || key == "constructor"
}

// patch gives a real class, or its prototype, the members that were added or replaced after
// its text had run. That comes after all definitions, since one may be of a replaced method.
func (e *emitter) patch(class, holder *object, keys []string, at place) {
	if len(keys) == 0 {
		return
	}
	e.repair(class, func([]piece) []piece {
		self := e.value(value{Ref: holder.ref}, at)
		members := e.add(&node{text: text("{"), end: "}", fields: e.fields(holder, keys, at)})
		if slices.ContainsFunc(members.fields, func(f field) bool { return f.whole }) || slices.ContainsFunc(class.code.Members, isAccessor) {
			return join("Object.defineProperties(", self, ",Object.getOwnPropertyDescriptors(", []piece{{ref: members}}, "))")
		}
		return join("Object.assign(", self, ",", []piece{{ref: members}}, ")")
	})
}

func isAccessor(m compile.Member) bool { return m.Kind == compile.Getter || m.Kind == compile.Setter }
