package link

import (
	"slices"
	"strconv"
	"strings"
)

// method calls a property. The functions that it finds go to callees.
func (l *linker) method(on *flow, key string, args []*flow, spread bool, to, callees *flow) {
	name := "method " + signature(args, spread) + key
	l.each(on, operation{name, 2, func(o *object, f []*flow) {
		to, callees, args := f[0], f[1], f[2:]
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
	}}, append([]*flow{to, callees}, args...)...)
}

func signature(args []*flow, spread bool) string {
	return strconv.Itoa(len(args)) + strconv.FormatBool(spread)
}

var arrayMethods = strings.Fields(`forEach some every findIndex findLastIndex map find findLast filter sort toSorted
	includes indexOf lastIndexOf at pop shift slice reverse toReversed push unshift splice`)

// arrayMethod follows the items through the commonest methods. A copy is taken for
// the array itself, which can only make more of it ship.
func (l *linker) arrayMethod(o *object, name string, args []*flow, to *flow) bool {
	l.keysOf(o)
	if o.slots[name] != nil && !o.slots[name].absent {
		return false // the array has a method of its own
	}
	if !slices.Contains(arrayMethods, name) || (name == "sort" || name == "toSorted") && len(args) == 0 {
		return false
	}
	items, self := l.everyOf(o), &flow{objects: []*object{o}}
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
		callback(&flow{}, items, items)
		result = self
	case "at", "pop", "shift":
		result = items
	case "slice", "reverse", "toReversed":
		result = self
	case "push", "unshift", "splice":
		for _, arg := range args {
			l.pipe(arg, l.storedIn(o))
		}
		result = map[bool]*flow{true: self, false: l.outside}[name == "splice"]
	}
	if slices.Contains([]string{"sort", "pop", "shift", "reverse", "push", "unshift", "splice"}, name) {
		o.changed, o.assigned = true, true
	}
	if !o.shuffled && (result == self || name == "shift" || name == "unshift") {
		o.shuffled = true
		l.pipe(items, l.storedIn(o))
	}
	l.pipe(result, to)
	return true
}

func (l *linker) invoke(callee, this *flow, args []*flow, spread bool, to *flow) {
	call := func(o *object, f []*flow) { l.call(o, f[1], f[2:], spread, f[0]) }
	l.each(callee, operation{"call " + signature(args, spread), 1, call}, append([]*flow{to, this}, args...)...)
}

// call calls one function. With spread, the arguments are not known one by one.
func (l *linker) call(o *object, this *flow, args []*flow, spread bool, to *flow) {
	if o != nil && o.Kind == kindTwin {
		if o.Name == "i18n" && len(args) > 0 {
			l.each(args[0], operation{"translate", 0, func(o *object, _ []*flow) { l.fallBack(o) }})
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
	if o != nil && o.Kind == kindFunction {
		l.activate(o, nil)
	}
	if o == nil || o.fn == nil {
		// No package wants the props that `props.onChange()` gives it as `this`, and they hold JSX.
		if receiver := this.only(); receiver == nil || !receiver.Props {
			l.pipe(this, l.outside)
		}
		for _, arg := range args {
			l.pipe(arg, l.outside)
		}
		l.add(to, nil)
		if o != nil && o.Kind != kindFunction {
			l.add(l.outside, o)
		}
		return
	}
	o.calledByCode = o.calledByCode || !to.drops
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
