package link

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// The analysis runs the Flow of each handler and step over the render's real objects. It
// learns which properties are read, which are written, which functions can be called, and
// which objects escape to code that it cannot follow.
//
//	const post = { id: 7, body: "…", stats: { likes: 0 } };
//	onClick={() => send(post.id, ++post.stats.likes)}
//
//	post.id           read
//	post.stats.likes  read and written
//	post.body         never fetched from the VM

// A frame is the Flow of one closure. Two closures of one site have a frame each,
// so what a row's handler does to its row says nothing about the other rows.
type frame struct {
	owner     *object
	registers []*flow
	paths     map[*compile.Use]*path
	ordered   []*path
}

// path is a Use within a frame.
type path struct {
	*compile.Use
	frame  *frame
	root   *slot // nil for `this` and `super`
	keys   []string
	at     []*flow // what is there before each key, and after the last
	args   []*flow
	stored *flow // what a write assigns
	folded
}

// analyse follows the actions in the order in which they run, so that each object is
// fetched as it was when the first of them could touch it.
func (l *linker) analyse() {
	bind := sync.OnceFunc(func() {
		l.now = l.actions.Finish
		for _, b := range l.actions.Bindings {
			l.invoke(l.flowOf(b.Handler), l.outside, nil, true, &flow{drops: true})
		}
		l.solve()
	})
	byTime := func(a, b step) int { return a.Time - b.Time }
	for _, s := range slices.SortedStableFunc(slices.Values(l.actions.Steps), byTime) {
		if s.Lazy != nil {
			bind()
		}
		l.now = s.Time
		if s.Binds && l.assigns != nil {
			l.analyseUpdate(s)
		} else if s.Call != nil {
			l.invoke(l.flowOf(*s.Call), l.outside, nil, false, &flow{})
		} else {
			l.activate(l.object(value{Ref: s.Ref}), s.Pins)
		}
		if s.Gate != nil {
			l.pipe(l.flowOf(*s.Gate), l.outside)
		}
		l.solve()
	}
	bind()
	// The list grows as those modules are followed.
	for i := 0; i < len(l.wanted); i++ {
		if namespace, ok := l.namespaces[l.wanted[i]]; ok {
			l.now = math.MaxInt32
			l.pipe(l.flowOf(namespace), l.outside)
			l.solve()
		}
	}
}

// activate adds the operations of a closure that can run.
func (l *linker) activate(o *object, pins []pin) {
	if o.frame != nil {
		return
	}
	code := o.code
	f := &frame{owner: o, paths: map[*compile.Use]*path{}, registers: make([]*flow, code.Flow.Registers)}
	o.frame = f
	if code.Fault != nil {
		return
	}
	l.frames, o.fn = append(l.frames, f), &code.Flow.Funcs[0]
	for i := range f.registers {
		f.registers[i] = &flow{}
	}
	f.registers[compile.Outside], f.registers[compile.Nothing].drops = l.outside, true
	l.add(f.registers[o.fn.Self], o)
	for i, use := range code.Uses {
		p := &path{Use: use, frame: f, keys: use.Path}
		if j := slices.IndexFunc(pins, func(p pin) bool { return p.Use == i }); j >= 0 {
			p.root, p.keys = &slot{Value: pins[j].Value}, use.Path[pins[j].Depth:]
		} else if use.Root >= 0 {
			p.root = l.capture(o, use.Root)
		}
		f.paths[use], f.ordered = p, append(f.ordered, p)
	}
	for _, op := range code.Flow.Ops {
		l.apply(f, op)
	}
	for _, key := range code.Flow.Keys {
		l.fixedKeys[key] = true
	}
	if code.Super && o.class != nil {
		l.makeReal(o.class)
	}
	for _, imp := range code.Imports {
		if target := l.Target(imp); target.Package >= 0 {
			l.exports[packageExport{target.Package, "*"}] = true
		} else if target.Module >= 0 && !slices.Contains(l.wanted, target.Module) {
			l.wanted = append(l.wanted, target.Module)
		}
	}
}

func (l *linker) apply(f *frame, op compile.Op) {
	to, from, stored := f.registers[op.To], f.registers[op.From], f.registers[op.Value]
	args := make([]*flow, len(op.Args))
	for i, arg := range op.Args {
		args[i] = f.registers[arg]
	}
	if op.Kind == compile.OpGetAny && op.Use != nil {
		if key, ok := l.constant(f.paths[op.Use]); ok {
			op.Kind, op.Key, l.fixedKeys[key] = compile.OpGet, key, true
		}
	}
	if op.Kind == compile.OpGet || op.Kind == compile.OpSet || op.Kind == compile.OpMethod {
		l.lookups = append(l.lookups, lookup{from, op.Key})
	}
	switch op.Kind {
	case compile.OpCopy:
		l.pipe(from, to)
	case compile.OpUse:
		l.follow(f.paths[op.Use], stored, args, op.Unknown, to)
	case compile.OpGet:
		l.read(from, op.Key, to)
	case compile.OpGetAny:
		l.each(from, operation{"get any", 1, func(o *object, f []*flow) { l.readAll(o, f[0]) }}, to)
	case compile.OpSet:
		l.write(from, op.Key, stored, to)
	case compile.OpSetAny:
		l.each(from, operation{"set any", 1, func(o *object, f []*flow) { l.writeAny(o, "", f[1], f[0]) }}, to, stored)
	case compile.OpCall:
		l.invoke(from, l.outside, args, op.Unknown, to)
	case compile.OpMethod:
		l.method(from, op.Key, args, op.Unknown, to, &flow{})
	case compile.OpIterate:
		l.each(from, operation{"iterate", 1, func(o *object, f []*flow) {
			if o != nil && o.Kind != kindArray {
				l.add(l.outside, o)
			}
			l.readAll(o, f[0])
		}}, to)
	case compile.OpSpread:
		l.each(from, operation{"spread", 1, func(o *object, f []*flow) {
			if o == nil || o.Kind != kindArray || !l.arrayMethod(o, "slice", nil, f[0]) {
				l.add(l.outside, o)
				l.add(f[0], nil)
			}
		}}, to)
	case compile.OpFunc:
		fn := &f.owner.code.Flow.Funcs[op.Func]
		literal := l.newObject(&object{Kind: kindLiteral, facts: facts{frame: f, fn: fn}})
		l.add(f.registers[fn.Self], literal)
		l.add(to, literal)
	}
}

// constant returns the key that a path gives, if nothing can ever change it.
func (l *linker) constant(p *path) (string, bool) {
	s := p.root
	if s == nil || p.Mode != compile.Read || s.Cell != nil && (!p.Const || s.Cell.Browser) {
		return "", false
	}
	for _, key := range p.keys {
		o := l.object(s.Value)
		if o == nil || !o.Frozen && o.Kind != kindModule {
			return "", false
		}
		if s = l.own(o, key); s.Cell != nil || s.Get != nil {
			return "", false
		}
	}
	var key string
	if n, err := strconv.Atoi(string(s.Value.JSON)); err == nil {
		return strconv.Itoa(n), true
	}
	ok := len(s.Value.JSON) > 0 && s.Value.JSON[0] == '"' && json.Unmarshal(s.Value.JSON, &key) == nil
	return key, ok
}

func (l *linker) follow(p *path, stored *flow, args []*flow, spread bool, to *flow) {
	owner := p.frame.owner
	this := p.frame.registers[owner.fn.This]
	switch {
	case p.root != nil:
		p.at = []*flow{l.contents(p.root)}
	case p.Root == compile.This:
		p.at = []*flow{this}
	default:
		p.at = []*flow{l.superOf(owner)}
	}
	p.args, p.stored = args, stored
	last := len(p.keys) - 1
	for i, key := range p.keys {
		on, next := p.at[i], &flow{}
		p.at = append(p.at, next)
		switch {
		case i == last && p.Mode == compile.Write:
			l.write(on, key, stored, to)
		case i == last && p.Mode == compile.Call && p.Root != compile.Super && (i > 0 || !p.Import):
			l.method(on, key, args, spread, to, next)
			return
		default:
			l.read(on, key, next)
		}
	}
	end := p.at[last+1]
	switch {
	case p.Mode == compile.Call && p.Root == compile.Super:
		l.invoke(end, this, args, spread, to)
	case p.Mode == compile.Call:
		l.invoke(end, l.outside, args, spread, to)
	case p.Root == compile.Super:
		l.pipe(this, l.outside) // an accessor of the parent's runs on it
		fallthrough
	default:
		if p.Mode == compile.Write && last < 0 && p.root != nil {
			p.root.written = true
			l.pipe(stored, end)
		}
		l.pipe(end, to)
	}
}

func (l *linker) superOf(member *object) *flow {
	home := member.class
	if !home.code.Members[member.Index].Static {
		home = l.object(l.own(home, "prototype").Value)
	}
	if home.Proto == nil {
		return l.outside
	}
	return l.flowOf(*home.Proto)
}

// fallBack gives a translated object the page's language, if it lacks that.
func (l *linker) fallBack(o *object) {
	own, fallback := l.Languages()
	if o == nil || o.Kind != kindObject {
		return
	}
	if s, other := l.own(o, own), l.own(o, fallback); s.absent && !other.absent {
		s.Value, s.absent, o.fellBack = other.Value, false, true
		l.pipe(l.contents(other), l.contents(s))
	}
}

func (l *linker) warnOfFallback(at diag.Position) {
	own, fallback := l.Languages()
	l.warnings = append(l.warnings, diag.Warningf(at, "there is no %q text here, so the %q one is shown", own, fallback).
		WithHint("Add `%s: …` to the object.", own))
}
