package link

// isTracked reports whether the properties of an object can be followed. If not,
// the object escapes.
func (l *linker) isTracked(o *object) bool {
	if o == nil {
		return false
	}
	if o.isOpaque() || o.Kind == kindLiteral || o.Kind == kindBound || o.Kind == kindTwin {
		l.add(l.outside, o)
		return false
	}
	return true
}

func (l *linker) read(from *flow, key string, to *flow) {
	l.each(from, operation{"get " + key, 1, func(o *object, f []*flow) { l.readKey(o, key, f[0]) }}, to)
}

func (l *linker) readKey(o *object, key string, to *flow) {
	if !l.isTracked(o) {
		l.add(to, nil)
		if isImplicit(key) {
			l.read(l.holdersOf(key), key, to)
			l.lookups = append(l.lookups, lookup{l.holdersOf(key), key})
		}
		return
	}
	chain := l.chain(o, key)
	for _, s := range chain {
		l.pipe(l.contents(s), to)
	}
	switch found := chain[len(chain)-1]; {
	case found.Get != nil:
		l.invoke(l.flowOf(*found.Get), &flow{objects: []*object{o}}, nil, false, to)
	case found.absent && (found.inherits || found.holder != nil && found.holder.Proto != nil && !found.holder.Proto.isNullish()):
		l.add(l.outside, o)
		l.add(to, nil)
	}
}

func (l *linker) readAll(o *object, to *flow) {
	if !l.isTracked(o) || o.Proto != nil || o.code != nil {
		l.add(l.outside, o)
		l.add(to, nil)
		return
	}
	l.pipe(l.everyOf(o), to)
}

// everyOf returns all that can be read from an object, which then ships whole.
func (l *linker) everyOf(o *object) *flow {
	if o.every != nil {
		return o.every
	}
	o.every, o.whole = &flow{}, true
	if o.Kind == kindPackage {
		l.add(l.outside, o)
		l.add(o.every, nil)
	}
	l.pipe(l.storedIn(o), o.every)
	l.pipe(l.addedTo(o), o.every)
	for _, key := range l.keysOf(o) {
		l.readKey(o, key, o.every)
	}
	return o.every
}

// addedTo returns what is written to an object under known keys.
func (l *linker) addedTo(o *object) *flow {
	if o.added == nil {
		o.added = &flow{}
	}
	return o.added
}

func (l *linker) write(on *flow, key string, stored, to *flow) {
	l.each(on, operation{"set " + key, 1, func(o *object, f []*flow) {
		to, stored := f[0], f[1]
		if !l.isTracked(o) || o.Kind == kindArray {
			l.writeAny(o, key, stored, to)
			return
		}
		chain := l.chain(o, key)
		l.callSetter(o, chain[len(chain)-1], stored)
		chain[0].written = true
		l.pipe(stored, l.contents(chain[0]))
		l.pipe(stored, l.addedTo(o))
		l.readKey(o, key, to)
	}}, to, stored)
}

// writeAny writes under a key that may be any, and is "" if it is not known at all.
func (l *linker) writeAny(o *object, key string, stored, to *flow) {
	if o == nil {
		l.blindWrites[key] = true
	}
	l.readAll(o, to)
	if !l.isTracked(o) {
		l.pipe(stored, l.outside)
		return
	}
	l.pipe(stored, l.storedIn(o))
	if o.assigned {
		return
	}
	o.changed, o.assigned = true, true
	for _, key := range l.keysOf(o) {
		l.callSetter(o, l.own(o, key), l.storedIn(o))
	}
}

func (l *linker) callSetter(o *object, s *slot, stored *flow) {
	if s.Set != nil {
		l.invoke(l.flowOf(*s.Set), &flow{objects: []*object{o}}, []*flow{stored}, false, &flow{})
	}
}
