package qjs

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"

	lib "modernc.org/libquickjs"
)

// digester writes down a graph of values, such that two graphs with the same text are
// alike to any code. A settled object is written by its address, and so is a member whose
// changes the digest has. Any other is written out.
type digester struct {
	*Keeper
	text    []byte
	numbers map[uintptr]uint64 // of the young objects and variables, in the order of their finding
	queue   []Value
	entries []weakEntry
	limit   int
	refused bool
}

func (k *Keeper) newDigest(limit int) *digester {
	d := &k.digest
	if d.numbers == nil || len(d.numbers) > 256 { // clearing costs as much as the map ever held
		d.numbers = map[uintptr]uint64{}
	}
	clear(d.numbers)
	d.Keeper, d.text, d.queue, d.limit, d.refused = k, d.text[:0], d.queue[:0], limit, false
	return d
}

// Digest returns a hash of some values, of the globals, and of what has changed in the task's
// checkpoints. That is all that code can see of the heap, if it is handed those values.
// It returns "" if it finds state that it cannot read, or more than limit bytes of it.
func (k *Keeper) Digest(values []Value, limit int) string {
	d := k.newDigest(limit)
	d.values(values)
	d.changedGlobals()
	for _, c := range k.active {
		d.changes(c)
	}
	return d.sum()
}

// DigestGlobals is Digest for code that is handed nothing. It returns "" if a global holds a young object.
func (k *Keeper) DigestGlobals(limit int) string {
	d := k.newDigest(limit)
	d.changedGlobals()
	d.refused = d.refused || len(d.queue) > 0
	for _, c := range k.active {
		if len(c.globals) > 0 {
			d.changes(c)
		}
	}
	return d.sum()
}

func (d *digester) sum() string {
	for i := 0; i < len(d.queue) && !d.refused; i++ {
		d.object(d.queue[i])
	}
	if d.refused {
		return ""
	}
	sum := sha256.Sum256(d.text)
	return hex.EncodeToString(sum[:16])
}

func (d *digester) word(kind byte, n uint64) {
	d.text = binary.AppendUvarint(append(d.text, kind), n)
	d.refused = d.refused || len(d.text) > d.limit
}

func (d *digester) changedGlobals() {
	list := d.globals()
	defer d.releaseGlobals(list)
	for _, g := range list {
		d.word('g', uint64(g.object.address()))
		d.property(g.property)
	}
}

func (d *digester) changes(c *Checkpoint) {
	d.word('c', c.id)
	for _, i := range d.changed(c, c.visibleObjects) {
		d.word('m', uint64(i))
		d.object(c.objects[i].object)
	}
	for i, v := range c.variables[:c.visibleVariables] {
		if now := valueOfVariable(v.address); now != v.value {
			d.word('v', uint64(i))
			d.value(now)
		}
	}
}

// refer writes a reference to an object or a variable, and reports whether it is young and new.
func (d *digester) refer(address uintptr) bool {
	if _, isSettled := d.settled[address]; isSettled || d.visible[address] > 0 {
		d.word('@', uint64(address))
		return false
	}
	number, known := d.numbers[address]
	if !known {
		number = uint64(len(d.numbers))
		d.numbers[address] = number
	}
	d.word('#', number)
	return !known
}

func (d *digester) values(list []Value) {
	d.word('[', uint64(len(list)))
	for i := 0; i < len(list) && !d.refused; i++ {
		d.value(list[i])
	}
}

func (d *digester) value(v Value) {
	switch tag := v.raw.Ftag; tag {
	case lib.EJS_TAG_OBJECT:
		if d.refer(v.address()) {
			d.queue = append(d.queue, v)
		}
	case lib.EJS_TAG_SYMBOL: // one that was freed may have left its address to another
		d.word('y', v.bits())
		d.string(v.address())
	case lib.EJS_TAG_STRING:
		d.string(v.address())
	case lib.EJS_TAG_STRING_ROPE:
		rope := at[lib.TJSStringRope](v.address())
		d.values([]Value{{rope.Fleft}, {rope.Fright}})
	case lib.EJS_TAG_INT, lib.EJS_TAG_BOOL:
		d.word(byte(tag), uint64(uint32(v.bits())))
	case lib.EJS_TAG_FLOAT64, lib.EJS_TAG_SHORT_BIG_INT:
		d.word(byte(tag), v.bits())
	case lib.EJS_TAG_NULL, lib.EJS_TAG_UNDEFINED, lib.EJS_TAG_UNINITIALIZED:
		d.word(byte(tag), 0)
	default:
		d.refused = true
	}
}

func (d *digester) string(address uintptr) {
	data, wide := charactersOf(address)
	kind := byte('s')
	if wide {
		kind = 'w'
	}
	d.word(kind, uint64(len(data)))
	d.refused = d.refused || len(d.text)+len(data) > d.limit
	if !d.refused {
		d.text = append(d.text, data...)
	}
}

func (d *digester) property(p property) {
	name, isName := d.nameOf(p.key)
	if !isName { // an index or a symbol
		d.word('k', uint64(p.key))
	}
	if name != 0 {
		d.string(name)
	}
	d.word('p', uint64(p.flags))
	d.value(p.value)
	if p.flags&lib.MJS_PROP_GETSET != 0 {
		d.value(p.getter)
		d.value(p.setter)
	}
}

func (d *digester) object(object Value) {
	o := objectOf(object)
	d.word('{', uint64(o.Fclass_id)<<8|uint64(o.F__ccgo16&extensibleBit))
	d.value(protoOf(object))
	for p := range rawProperties(object) {
		if d.refused {
			return
		}
		d.property(p)
	}
	if o.Fclass_id != lib.EJS_CLASS_OBJECT {
		d.internals(object)
	}
	// A WeakMap may hold state of the object's, as one does for each Intl formatter.
	d.entries = d.weakEntries(d.entries[:0], object)
	d.refused = d.refused || len(d.entries) != int(o.Fweakref_count)
	for _, entry := range d.entries {
		d.word('e', entry.id)
		d.value(entry.value)
	}
}

func (d *digester) internals(object Value) {
	items, known := appendFixed(appendItems(d.items[:0], object), object)
	d.items = items
	d.values(items)
	class := objectOf(object).Fclass_id
	isBinary := class >= lib.EJS_CLASS_ARRAY_BUFFER && class <= lib.EJS_CLASS_DATAVIEW
	d.refused = d.refused || !known || isBinary || slices.Contains([]uint16{lib.EJS_CLASS_C_FUNCTION, lib.EJS_CLASS_MAP_ITERATOR, lib.EJS_CLASS_SET_ITERATOR}, class)
	code := bytecodeOf(object)
	if code == nil {
		return
	}
	d.refused = d.refused || code.Fdebug.Ffilename == d.evaluated // it may be freed, and its address used again
	d.word('f', uint64(fieldsOf[functionFields](object).bytecode))
	for variable := range variablesOf(object) {
		if d.refer(variable) {
			d.value(valueOfVariable(variable))
		}
	}
}
