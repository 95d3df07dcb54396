package engine

import (
	"maps"
	"slices"
	"time"
)

// Reads is what a task depended on, besides its scripts.
type Reads struct {
	Files  []string `json:",omitempty"` // files and folders, missing ones too; sorted, relative to the site, "." for its root
	URLs   []string `json:",omitempty"` // sorted and whole, so their queries may hold secrets
	Random bool     `json:",omitempty"`
	Clock  bool     `json:",omitempty"` // it read more of the time than the day
	Period Period   `json:",omitzero"`  // in which the clock shows the year, month or day that it read
}

// Period is a stretch of time in milliseconds since 1970, without its end. The zero value is all time.
type Period struct{ From, Until int64 }

// Has reports whether a moment is in the period.
func (p Period) Has(moment time.Time) bool {
	return p == Period{} || p.From <= moment.UnixMilli() && moment.UnixMilli() < p.Until
}

// within returns what two periods have in common.
func (p Period) within(other Period) Period {
	switch {
	case p == Period{}:
		return other
	case other == Period{}:
		return p
	}
	return Period{max(p.From, other.From), min(p.Until, other.Until)}
}

// Add takes in what another task read.
func (r *Reads) Add(other Reads) {
	union := func(a, b []string) []string {
		if len(b) == 0 {
			return a
		}
		return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
	}
	r.Files, r.URLs = union(r.Files, other.Files), union(r.URLs, other.URLs)
	r.Random, r.Clock, r.Period = r.Random || other.Random, r.Clock || other.Clock, r.Period.within(other.Period)
}

// Volatile returns what was read that may be different at any moment, or "".
func (r *Reads) Volatile() string {
	switch {
	case len(r.URLs) > 0:
		return "the network"
	case r.Random:
		return "a random number"
	case r.Clock:
		return "the time"
	}
	return ""
}

func (vm *VM) noteVolatile(read *bool) {
	*read = true
	vm.noteCulprit()
}

func (vm *VM) noteCulprit() {
	if vm.task.culprit == "" {
		vm.task.culprit = vm.js.Stack()
	}
}

// VolatileStack returns the stack at which the task first read what Reads.Volatile names.
func (vm *VM) VolatileStack() string { return vm.task.culprit }

// takeReads returns what the task has read since it was last asked.
func (t *taskState) takeReads() Reads {
	taken := t.reads
	taken.Add(Reads{Files: slices.Collect(maps.Keys(t.files)), URLs: slices.Collect(maps.Keys(t.urls))})
	t.reads, t.files, t.urls = Reads{}, nil, nil
	return taken
}

// Reads returns what the task has depended on so far.
func (vm *VM) Reads() Reads {
	t := &vm.task
	t.reads = t.takeReads()
	all := t.reads
	for _, open := range t.recordings {
		all.Add(open.before)
	}
	return all
}

// note adds an item to a set that is made on first use.
func note(set *map[string]bool, item string) {
	if *set == nil {
		*set = map[string]bool{}
	}
	(*set)[item] = true
}
