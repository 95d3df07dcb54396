package wasm

import (
	"fmt"
	"slices"
	"strconv"
)

// A module is rewritten before it is compiled, for three reasons.
//
// It must stop at the limits. wazero can do that by going back to Go at each turn of each
// loop, which is slow. Here a loop, and a function that calls, counts down a global, and
// calls a new function, "tick", when that reaches zero. Only tick goes back to Go.
//
// JavaScript needs more of it than wazero's API has. So it gets a function for each thing
// that can be done to its memory, its tables and its exported globals, and a table of its own,
// from which references to its imported and exported functions can be taken.
//
// JavaScript supplies imports one by one, and wazero links whole modules. So each import gets
// the name of a module of its own, but for the functions, which share one.
//
// All additions come last in their sections, so no index changes.

// ownPrefix starts the names of the added exports.
const ownPrefix = "\x00"

const (
	tickName        = ownPrefix + "tick"
	functionsModule = "functions"
)

// Kind is what an import or an export is.
type Kind byte

// The kinds, as the binary format numbers them.
const (
	Function Kind = iota
	Table
	Memory
	Global
	Tag
)

func (k Kind) String() string { return []string{"function", "table", "memory", "global", "tag"}[k] }

// Signature has the types of a function's parameters and results, as the binary format numbers them.
type Signature struct{ Params, Results string }

// Item is an import or an export.
type Item struct {
	Module, Name string
	Kind         Kind
	Index        uint32    // among all of its kind
	Signature    Signature // of a function
	Type         byte      // of a table's items, or of a global
	Mutable      bool
}

// Outline is what JavaScript can learn of a module.
type Outline struct {
	Imports, Exports []Item
	Signatures       []Signature
	Custom           []CustomSection
	// OwnTable is the index of the added table. Its first slot is spare. The imported functions
	// follow, and then the exported ones.
	OwnTable uint32
}

// CustomSection is a section that means nothing to the engine.
type CustomSection struct {
	Name string
	Data []byte
}

type rewriter struct {
	Outline
	sections map[byte]*vector
	all      [Tag + 1][]Item // by kind and index
}

func rewrite(code []byte) (outline Outline, rewritten []byte, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case malformed:
			err = fmt.Errorf("the module cannot be compiled: %s", cause)
		default:
			panic(cause)
		}
	}()
	w := &rewriter{sections: map[byte]*vector{}}
	present := w.split(code)
	w.readTypes()
	w.renameImports()
	w.readDefinitions()
	w.readExports()
	w.addTicks()
	w.addOwnTable()
	w.addAccessors()

	rewritten = []byte(header)
	for _, id := range sectionOrder {
		if section := w.sections[id]; section.count > 0 || slices.Contains(present, id) {
			rewritten = append(append(rewritten, id), sized(section.encode())...)
		}
	}
	return w.Outline, rewritten, nil
}

// split reads the sections, and returns their ids. One that is a single number is taken for a count.
func (w *rewriter) split(r reader) (present []byte) {
	if len(r) < len(header) || string(r.take(uint32(len(header)))) != header {
		panic(malformed(`it does not start with "\0asm" and version 1, so it is not WebAssembly`))
	}
	for _, id := range sectionOrder {
		w.sections[id] = &vector{}
	}
	for last := -1; len(r) > 0; {
		id, contents := r.byte(), r.sized()
		if id == customSection {
			name := contents.sized()
			w.Custom = append(w.Custom, CustomSection{string(name), contents})
			continue
		}
		place := slices.Index(sectionOrder, id)
		if place <= last {
			panic(malformed("it has a section that is unknown or out of order"))
		}
		last, present = place, append(present, id)
		w.sections[id].count = contents.number()
		w.sections[id].items = contents
	}
	return present
}

// each calls read once for each item of a section.
func (w *rewriter) each(id byte, read func(r *reader)) {
	r := reader(w.sections[id].items)
	for range w.sections[id].count {
		read(&r)
	}
}

func at[T any](list []T, index uint32) T {
	if int(index) >= len(list) {
		panic(malformed("it refers to something that it does not have"))
	}
	return list[index]
}

func (w *rewriter) readTypes() {
	types := func(r *reader) string {
		var list []byte
		for range r.number() {
			list = append(list, r.valueType())
		}
		return string(list)
	}
	w.each(typeSection, func(r *reader) {
		if r.byte() != 0x60 {
			panic(malformed("it has types for garbage collection, which the build lacks"))
		}
		w.Signatures = append(w.Signatures, Signature{types(r), types(r)})
	})
}

// declare reads the type of something that is imported or defined.
func (w *rewriter) declare(r *reader, kind Kind) Item {
	item := Item{Kind: kind, Index: uint32(len(at(w.all[:], uint32(kind))))}
	switch kind {
	case Function:
		item.Signature = at(w.Signatures, r.number())
	case Table:
		item.Type = r.valueType()
		r.limits()
	case Memory:
		r.limits()
	case Global:
		item.Type, item.Mutable = r.valueType(), r.byte() == 1
	case Tag:
		r.byte()
		r.number()
	}
	w.all[kind] = append(w.all[kind], item)
	return item
}

func (w *rewriter) renameImports() {
	var renamed vector
	w.each(importSection, func(r *reader) {
		module, name := string(r.sized()), string(r.sized())
		start := *r
		item := w.declare(r, Kind(r.byte()))
		item.Module, item.Name = module, name
		if place := strconv.Itoa(len(w.Imports)); item.Kind == Function {
			renamed.add(sized(functionsModule), sized(place), r.since(start))
		} else {
			renamed.add(sized(place), sized(ownPrefix+item.Kind.String()), r.since(start))
		}
		w.Imports = append(w.Imports, item)
	})
	w.sections[importSection] = &renamed
}

func (w *rewriter) readDefinitions() {
	for id, kind := range map[byte]Kind{functionSection: Function, tableSection: Table, memorySection: Memory, tagSection: Tag} {
		w.each(id, func(r *reader) { w.declare(r, kind) })
	}
	w.each(globalSection, func(r *reader) {
		w.declare(r, Global)
		for op := byte(0); op != opEnd; {
			op = r.instruction()
		}
	})
}

func (w *rewriter) readExports() {
	w.each(exportSection, func(r *reader) {
		name := string(r.sized())
		item := at(at(w.all[:], uint32(r.byte())), r.number())
		item.Name = name
		w.Exports = append(w.Exports, item)
	})
}

func (w *rewriter) addFunction(name string, params, results []byte, body ...[]byte) {
	signature := w.sections[typeSection].add([]byte{0x60}, sized(params), sized(results))
	w.sections[functionSection].add(number(signature))
	code := []byte{0} // no locals
	for i := range params {
		code = append(code, with(opLocalGet, uint32(i))...)
	}
	w.sections[codeSection].add(sized(append(append(code, slices.Concat(body...)...), opEnd)))
	w.addExport(name, Function, uint32(len(w.all[Function])))
	w.all[Function] = append(w.all[Function], Item{})
}

func (w *rewriter) addExport(name string, kind Kind, index uint32) {
	w.sections[exportSection].add(sized(name), with(byte(kind), index))
}

// addTicks has a module call tick after every 100,000 turns and calls: well under a millisecond in most code.
func (w *rewriter) addTicks() {
	refill := with(opConst, 100_000) // whose unsigned form is its signed one too
	counter, tick := uint32(len(w.all[Global])), uint32(len(w.all[Function]))
	w.sections[globalSection].add([]byte{i32, 1}, refill, []byte{opEnd})
	get, set := with(opGlobalGet, counter), with(opGlobalSet, counter)
	count := slices.Concat(get, []byte{opConst, 1, opSubtract}, set, get, []byte{opEqualsZero, opIf, noResult}, with(opCall, tick), []byte{opEnd})

	var bodies vector
	var code []byte
	w.each(codeSection, func(r *reader) {
		body := r.sized()
		start := body
		for range body.number() {
			body.number()
			body.valueType()
		}
		locals, calls := body.since(start), false
		code = code[:0]
		for start = body; len(body) > 0; {
			op := body.instruction()
			calls = calls || op >= opCall && op <= opTailIndirect
			if op == opLoop {
				code, start = append(append(code, body.since(start)...), count...), body
			}
		}
		var first []byte
		if calls {
			first = count
		}
		bodies.add(number(uint32(len(locals)+len(first)+len(code)+len(start))), locals, first, code, start)
	})
	w.sections[codeSection] = &bodies
	w.addFunction(tickName, nil, nil, refill, set)
}

func (w *rewriter) addOwnTable() {
	var functions vector
	for _, item := range slices.Concat(w.Imports, w.Exports) {
		if item.Kind == Function {
			functions.add(number(item.Index))
		}
	}
	w.OwnTable = uint32(len(w.all[Table]))
	w.sections[tableSection].add([]byte{funcref, 0}, number(functions.count+1))
	w.all[Table] = append(w.all[Table], Item{Kind: Table, Index: w.OwnTable, Type: funcref})
	const activeInTable = 2
	w.sections[elementSection].add(with(activeInTable, w.OwnTable), []byte{opConst, 1, opEnd, 0}, functions.encode())
}

// addAccessors adds the functions that Instance.Accessor finds, such as "table0.get".
func (w *rewriter) addAccessors() {
	// What JavaScript makes with a constructor is the first of its kind in a module of its own.
	for _, kind := range []Kind{Table, Memory, Global} {
		if len(w.all[kind]) > 0 {
			w.addExport(ownPrefix+kind.String(), kind, 0)
		}
	}
	add := func(item Item, verb string, params, results []byte, body ...[]byte) {
		w.addFunction(fmt.Sprintf("%s%s%d.%s", ownPrefix, item.Kind, item.Index, verb), params, results, body...)
	}
	index := []byte{i32}
	for _, memory := range w.all[Memory] {
		add(memory, "grow", index, index, with(opMemoryGrow, memory.Index))
	}
	for _, table := range w.all[Table] {
		add(table, "get", index, []byte{table.Type}, with(opTableGet, table.Index))
		add(table, "set", []byte{i32, table.Type}, nil, with(opTableSet, table.Index))
		add(table, "grow", []byte{table.Type, i32}, index, with(opMisc, miscTableGrow), number(table.Index))
		add(table, "size", nil, index, with(opMisc, miscTableSize), number(table.Index))
	}
	exported := map[uint32]bool{}
	for _, global := range w.Exports {
		if global.Kind != Global || exported[global.Index] {
			continue
		}
		exported[global.Index] = true
		add(global, "get", nil, []byte{global.Type}, with(opGlobalGet, global.Index))
		if global.Mutable {
			add(global, "set", []byte{global.Type}, nil, with(opGlobalSet, global.Index))
		}
	}
}
