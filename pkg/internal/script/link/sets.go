package link

import "slices"

// A flow is the set of the render's objects that can turn up in one place. Sets
// only grow, and each watcher sees each member once, so the analysis ends.
//
// A large set that many watch would take quadratic time: think of 5,000 handlers that
// each search one list of 5,000 rows. Such a set shows its watchers a single member, a
// group that stands for all the others. Each operation on a group is done once for its
// members, with inputs and outputs that all who ask for it share.
type flow struct {
	objects  []*object
	index    map[*object]bool // once there are many
	unknown  bool             // a primitive, or something of the browser's own
	sink     bool             // what comes here escapes
	drops    bool             // it stays empty
	watchers []func(*object)  // nil stands for unknown
	hub      *hub             // once it is large
	origin   *flow            // the group's set that it is a shared input or output for
}

type hub struct {
	group    *object
	watchers []func(*object) // they have seen the group, and wait only for the unknown
	applied  map[string]bool // operations
	answers  map[string]bool // to the questions of some
}

// crowd is how many members and watchers a set must exceed to become a group.
const crowd = 8

// maxTasks bounds the analysis's memory. A page of 5,000 live rows takes under a million.
const maxTasks = 20_000_000

type task struct {
	watcher func(*object)
	object  *object
}

// solver runs the watchers.
type solver struct {
	tasks  []task
	done   int
	shared map[sharedKey][]*flow
}

type sharedKey struct {
	origin    *flow
	operation string
}

func (l *linker) later(watcher func(*object), o *object) {
	l.tasks = append(l.tasks, task{watcher, o})
}

func (l *linker) solve() {
	for len(l.tasks) > 0 {
		batch := l.tasks
		l.tasks = nil
		for _, t := range batch {
			l.done++
			if l.done%1024 == 0 {
				l.checkLimits()
			}
			t.watcher(t.object)
		}
	}
}

func (l *linker) checkLimits() {
	if l.done > maxTasks {
		panic(stopped{ErrTooLarge})
	}
	if err := l.Stopped(); err != nil {
		panic(stopped{err})
	}
}

func (f *flow) has(o *object) bool {
	if f.index == nil && len(f.objects) > 16 {
		f.index = map[*object]bool{}
		for _, member := range f.objects {
			f.index[member] = true
		}
	}
	return f.index[o] || f.index == nil && slices.Contains(f.objects, o)
}

// only returns the one object that a flow holds, if it holds nothing else.
func (f *flow) only() *object {
	if f.unknown || len(f.objects) != 1 || f.objects[0].Kind == kindGroup {
		return nil
	}
	return f.objects[0]
}

func (l *linker) add(f *flow, o *object) {
	switch {
	case o != nil && f.sink:
		if !o.escaped {
			l.later(l.escape, o)
		}
		return
	case f.drops, o == nil && f.unknown, o != nil && f.has(o):
		return
	case o == nil:
		f.unknown = true
		if f.hub != nil {
			for _, watcher := range f.hub.watchers {
				l.later(watcher, nil)
			}
		}
	default:
		f.objects = append(f.objects, o)
		if f.index != nil {
			f.index[o] = true
		}
	}
	for _, watcher := range f.watchers {
		l.later(watcher, o)
	}
	l.gather(f)
}

// gather makes a set into a group, if it has become crowded.
func (l *linker) gather(f *flow) {
	if f.hub != nil || len(f.objects) <= crowd || len(f.watchers) <= crowd {
		return
	}
	f.hub = &hub{group: &object{Kind: kindGroup, set: f}, watchers: f.watchers, applied: map[string]bool{}, answers: map[string]bool{}}
	f.watchers = nil
	for _, watcher := range f.hub.watchers {
		l.later(watcher, f.hub.group)
	}
}

// watch shows a watcher all that a flow holds or will hold. It may be shown groups.
func (l *linker) watch(f *flow, watcher func(*object)) {
	if f.hub == nil {
		l.watchMembers(f, watcher)
		l.gather(f)
		return
	}
	if f.unknown {
		l.later(watcher, nil)
	}
	l.later(watcher, f.hub.group)
	f.hub.watchers = append(f.hub.watchers, watcher)
}

func (l *linker) watchMembers(f *flow, watcher func(*object)) {
	if f.unknown {
		l.later(watcher, nil)
	}
	for _, o := range f.objects {
		l.later(watcher, o)
	}
	if !f.sink {
		f.watchers = append(f.watchers, watcher)
	}
}

func (l *linker) pipe(from, to *flow) {
	if from != to && !to.drops {
		l.watch(from, func(o *object) { l.add(to, o) })
	}
}

// An operation is something that code does to one object, or to nil for the unknown.
// Two with the same name must do the same.
type operation struct {
	name    string
	outputs int // how many of its flows, at the start of the list, it adds to; it reads the rest
	apply   func(o *object, flows []*flow)
}

// each applies an operation to all that a flow holds.
func (l *linker) each(on *flow, op operation, flows ...*flow) {
	l.watch(on, func(o *object) { l.applyTo(o, op, flows) })
}

func (l *linker) applyTo(o *object, op operation, flows []*flow) {
	if o == nil || o.Kind != kindGroup {
		op.apply(o, flows)
		return
	}
	// Sets that come of one origin share their flows, or `row = row.next` would make new ones for ever.
	key := sharedKey{o.set, op.name}
	if o.set.origin != nil {
		key.origin = o.set.origin
	}
	shared := l.shared[key]
	if shared == nil {
		for range flows {
			shared = append(shared, &flow{origin: key.origin})
		}
		l.shared[key] = shared
	}
	if applied := o.set.hub.applied; !applied[op.name] {
		applied[op.name] = true
		l.watchMembers(o.set, func(member *object) { l.applyTo(member, op, shared) })
	}
	for i, f := range flows {
		if i < op.outputs {
			l.pipe(shared[i], f)
		} else {
			l.pipe(f, shared[i])
		}
	}
}

// some reports whether a finished flow holds an object that passes a test. For a group,
// the answer is kept under the name of the question.
func (f *flow) some(question string, test func(*object) bool) bool {
	if f.hub == nil {
		return slices.ContainsFunc(f.objects, func(o *object) bool {
			if o.Kind == kindGroup {
				return o.set.some(question, test)
			}
			return test(o)
		})
	}
	answer, known := f.hub.answers[question]
	if known {
		return answer
	}
	seen := map[*flow]bool{f: true}
	for sets := []*flow{f}; len(sets) > 0; sets = sets[1:] {
		for _, o := range sets[0].objects {
			if o.Kind != kindGroup {
				answer = answer || test(o)
			} else if !seen[o.set] {
				seen[o.set], sets = true, append(sets, o.set)
			}
		}
	}
	f.hub.answers[question] = answer
	return answer
}

// holdsOnly reports whether a flow has objects, and nothing but such as pass a test.
func (f *flow) holdsOnly(question string, test func(*object) bool) bool {
	return !f.unknown && len(f.objects) > 0 && !f.some("not "+question, func(o *object) bool { return !test(o) })
}
