package font

import (
	"maps"
	"slices"
)

// The keys in a CFF dictionary that hold offsets.
const (
	keyCharset     = 15
	keyEncoding    = 16
	keyCharStrings = 17
	keyPrivate     = 18
	keySubrs       = 19
	keyFDArray     = 12<<8 | 36
	keyFDSelect    = 12<<8 | 37
)

// cff rewrites a CFF table without the outlines and subroutines that the kept
// glyphs do not use.
func (c *closure) cff(t table) (table, error) {
	_, rest := readIndex(t[t[2]:])
	header := t[:len(t)-len(rest)] // with the font's name
	tops, rest := readIndex(rest)
	names, rest := readIndex(rest)
	global := readSubroutines(rest)
	top := readDict(tops[0])
	outlines, _ := readIndex(t[top.get(keyCharStrings)[0]:])

	// A font keyed by CID has several sets of hints and subroutines, and a
	// table that assigns them to glyphs. Any other has one, in its top dictionary.
	dicts, dictOf := []dict{top}, make([]int, len(outlines))
	var charset, selector table
	if at := top.get(keyFDArray); at != nil {
		items, _ := readIndex(t[at[0]:])
		dicts = nil
		for _, item := range items {
			dicts = append(dicts, readDict(item))
		}
		selector = readSelector(t[top.get(keyFDSelect)[0]:], dictOf)
	}
	if at := top.get(keyCharset); at != nil && at[0] > 2 { // the first three are built in
		charset = readCharset(t[at[0]:], len(outlines))
	}
	privates, locals := make([]dict, len(dicts)), make([]*subroutines, len(dicts))
	for i, d := range dicts {
		place := d.get(keyPrivate)
		privates[i], locals[i] = readDict(t.part(place[1], place[0])), &subroutines{}
		if at := privates[i].get(keySubrs); at != nil {
			locals[i] = readSubroutines(t[place[1]+at[0]:])
		}
	}
	for glyph, outline := range outlines {
		if c.keep[glyph] {
			tracer := tracer{budget: &c.budget, global: global, local: locals[dictOf[glyph]]}
			if err := tracer.run(outline, 0); err != nil {
				return nil, err
			}
		}
	}

	// The top dictionary holds offsets that depend on its own size. One pass gives
	// them a fixed width, the next finds their values, and the last writes those.
	delete(top, keyEncoding) // OpenType uses cmap
	var out table
	for range 3 {
		out = slices.Concat(header, writeIndex([]table{top.bytes()}), writeIndex(names), global.bytes())
		place := func(key int, data table) {
			if data != nil {
				top.set(key, len(out))
				out = append(out, data...)
			}
		}
		place(keyCharset, charset)
		place(keyFDSelect, selector)
		place(keyCharStrings, writeIndex(c.kept(outlines, table{opEndChar})))
		var array []table
		for i, private := range privates {
			var subrs table
			if delete(private, keySubrs); len(locals[i].items) > 0 {
				private.set(keySubrs, len(private.bytes())+6)
				subrs = locals[i].bytes()
			}
			dicts[i].set(keyPrivate, len(private.bytes()), len(out))
			out = append(append(out, private.bytes()...), subrs...)
			array = append(array, dicts[i].bytes())
		}
		if selector != nil {
			place(keyFDArray, writeIndex(array))
		}
	}
	return out, nil
}

// readIndex returns the items of a list, and what follows it.
func readIndex(t table) (items []table, rest table) {
	count := t.u16(0)
	if count == 0 {
		return nil, t[2:]
	}
	size := int(t[2])
	data := t[2+(count+1)*size:] // offsets count from 1
	for i := range count {
		start := t.number(3+i*size, size)
		items = append(items, data.part(start, t.number(3+(i+1)*size, size)-start))
	}
	return items, data[t.number(3+count*size, size):]
}

func writeIndex(items []table) (out table) {
	if out.add16(len(items)); len(items) == 0 {
		return out
	}
	data, size := slices.Concat(items...), 1
	for (len(data)+1)>>(8*size) > 0 {
		size++
	}
	out = append(out, byte(size))
	offset := 1
	for _, item := range append(slices.Clip(items), nil) {
		for i := size - 1; i >= 0; i-- {
			out = append(out, byte(offset>>(8*i)))
		}
		offset += len(item)
	}
	return append(out, data...)
}

func readCharset(t table, glyphs int) table {
	countSize, end := int(t[0]), 1 // the format is also the size of a run's count
	for glyph := 1; glyph < glyphs; end += 2 + countSize {
		glyph += 1 + t.number(end+2, countSize)
	}
	return t.part(0, end)
}

// readSelector fills in each glyph's dictionary, and returns the table's bytes.
func readSelector(t table, dictOf []int) table {
	if t[0] == 0 {
		for glyph := range dictOf {
			dictOf[glyph] = int(t[1+glyph])
		}
		return t.part(0, 1+len(dictOf))
	}
	glyph := 0
	for i := range t.u16(1) {
		for ; glyph < t.u16(6+3*i); glyph++ {
			dictOf[glyph] = int(t[5+3*i])
		}
	}
	return t.part(0, 5+3*t.u16(1))
}

// dict maps keys to their operands.
type dict map[int]entry

type entry struct {
	order    int // some keys must come first
	raw      table
	integers []int
}

func readDict(t table) dict {
	d := dict{}
	var e entry
	for at := 0; at < len(t); {
		size := 1
		switch b := int(t[at]); {
		case b <= 21:
			if b == 12 {
				size = 2
			}
			e.order = at
			d[t.number(at, size)], e = e, entry{}
			at += size
			continue
		case b == 29:
			size, e.integers = 5, append(e.integers, t.u32(at+1))
		case b == 30: // a real number, in digits up to a nibble of ones
			for size = 2; t[at+size-1]&15 != 15; {
				size++
			}
		default:
			var n int
			n, size = readInteger(t[at:])
			e.integers = append(e.integers, n)
		}
		e.raw = append(e.raw, t.part(at, size)...)
		at += size
	}
	return d
}

// readInteger reads the forms of number that dictionaries and outlines share.
func readInteger(t table) (n, size int) {
	switch b := int(t[0]); {
	case b == 28:
		return t.i16(1), 3
	case b <= 246:
		return b - 139, 1
	case b <= 250:
		return (b-247)<<8 + int(t[1]) + 108, 2
	default:
		return -(b-251)<<8 - int(t[1]) - 108, 2
	}
}

func (d dict) get(key int) []int { return d[key].integers }

func (d dict) set(key int, values ...int) {
	e := entry{order: 1<<20 + key, integers: values}
	for _, n := range values {
		e.raw = append(e.raw, 29)
		e.raw.add32(n)
	}
	d[key] = e
}

func (d dict) bytes() (out table) {
	for _, key := range slices.SortedFunc(maps.Keys(d), func(a, b int) int { return d[a].order - d[b].order }) {
		if out = append(out, d[key].raw...); key > 0xff {
			out = append(out, 12)
		}
		out = append(out, byte(key))
	}
	return out
}
