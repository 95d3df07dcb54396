package client

import (
	"slices"
)

// method calls a property. The functions that it finds go to callees.
func (l *linker) method(on *flow, key string, args []*flow, spread bool, to, callees *flow) {
	l.watch(on, func(o *object) {
		if o != nil && o.Kind == kindArray && !spread && l.arrayMethod(o, key, args, to) {
			l.add(callees, nil)
			return
		}
		found, this := &flow{}, l.outside
		if o != nil {
			this = &flow{objects: []*object{o}}
		}
		l.readKey(o, key, found)
		l.pipe(found, callees)
		l.invoke(found, this, args, spread, to)
	})
}

// arrayMethod follows the items through the commonest methods. A copy is taken for
// the array itself, which can only make more of it ship.
func (l *linker) arrayMethod(o *object, name string, args []*flow, to *flow) bool {
	if l.keysOf(o); o.slots[name] != nil && !o.slots[name].absent {
		return false // the array has a method of its own
	}
	items, self := &flow{}, &flow{objects: []*object{o}}
	callback := func(result *flow, params ...*flow) {
		for i, arg := range args {
			if i == 0 {
				l.invoke(arg, l.outside, params, false, result)
			} else {
				l.pipe(arg, l.outside)
			}
		}
	}
	result := l.outside
	switch name {
	case "forEach", "some", "every", "findIndex", "findLastIndex":
		callback(&flow{}, items, l.outside, self)
	case "map":
		callback(l.outside, items, l.outside, self)
	case "find", "findLast", "filter":
		callback(&flow{}, items, l.outside, self)
		result = map[bool]*flow{true: self, false: items}[name == "filter"]
	case "sort", "toSorted":
		if len(args) == 0 {
			return false
		}
		callback(&flow{}, items, items)
		result = self
	case "includes", "indexOf", "lastIndexOf":
	case "at", "pop", "shift":
		result = items
	case "slice", "reverse", "toReversed":
		result = self
	case "push", "unshift", "splice":
		for _, arg := range args {
			l.pipe(arg, l.storedIn(o))
		}
		result = map[bool]*flow{true: self, false: l.outside}[name == "splice"]
	default:
		return false
	}
	o.changed = o.changed || slices.Contains([]string{"sort", "pop", "shift", "reverse", "push", "unshift", "splice"}, name)
	if result == self || slices.Contains([]string{"shift", "unshift"}, name) {
		l.pipe(items, l.storedIn(o)) // any item may now be at any index
	}
	l.readAll(o, items)
	l.pipe(result, to)
	return true
}

func (l *linker) invoke(callee, this *flow, args []*flow, spread bool, to *flow) {
	l.watch(callee, func(o *object) { l.call(o, this, args, spread, to) })
}

// call calls one function. With spread, the arguments are not known one by one.
func (l *linker) call(o *object, this *flow, args []*flow, spread bool, to *flow) {
	if o != nil && o.Kind == kindTwin {
		if o.Name == "i18n" && len(args) > 0 {
			l.watch(args[0], l.fallBack)
		}
		l.invoke(l.flowOf(o.Args[0]), &flow{}, args, spread, to)
		return
	}
	if o != nil && o.Kind == kindBound {
		bound := []*flow{l.outside}
		for i, arg := range o.Args[1:] {
			if i > 0 || !arg.isNullish() {
				bound = append(bound[:i], l.flowOf(arg))
			}
		}
		l.invoke(l.flowOf(o.Args[0]), bound[0], slices.Concat(bound[1:], args), spread, to)
		return
	}
	// A remade value's code runs to make it, and not when the value is called.
	runs := o != nil && (o.Kind == kindFunction || o.Kind == kindRemade && o.frame == nil)
	if runs {
		l.activate(o, nil)
	}
	if o == nil || o.fn == nil || o.Kind == kindRemade {
		if o != nil && o.fn != nil {
			l.pipe(o.frame.registers[o.fn.Result], l.outside)
		}
		for _, f := range append([]*flow{this}, args...) {
			l.pipe(f, l.outside)
		}
		if l.add(to, nil); o != nil && o.Kind != kindFunction {
			l.add(l.outside, o)
		}
		return
	}
	registers := o.frame.registers
	l.pipe(this, registers[o.fn.This])
	for i, param := range o.fn.Params {
		if spread {
			l.add(registers[param], nil)
		} else if i < len(args) {
			l.pipe(args[i], registers[param])
		}
	}
	for _, arg := range args {
		if spread || o.fn.Loose {
			l.pipe(arg, l.outside)
		}
	}
	l.pipe(registers[o.fn.Result], to)
}
