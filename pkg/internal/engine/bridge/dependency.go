package bridge

import (
	"iter"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
)

// A Dependency is something outside a task's inputs that it has looked at, such as one
// file. Its result can be reused for as long as each of them has the same fingerprint.
type Dependency struct{ Kind, Subject string }

const separator = ":"

// UnmarshalText reads a dependency as JavaScript writes it: "variable:HOME".
func (d *Dependency) UnmarshalText(text []byte) error {
	d.Kind, d.Subject, _ = strings.Cut(string(text), separator)
	return nil
}

// A Kind is a kind of dependency.
type Kind[S any] struct {
	Name string
	// Fingerprint returns a text that changes whenever the subject does.
	Fingerprint func(state S, subject string) string
	// Shared says that a fingerprint is slow to take, and the same for every task. It is taken once.
	Shared bool
	Phase  Phase
}

// On returns the dependency on a subject.
func (k *Kind[S]) On(subject string) Dependency { return Dependency{k.Name, subject} }

// A Phase orders the fingerprints that have side effects. A check stops after the first phase
// in which something has changed, so it has none of the effects of the later ones.
type Phase int

// The phases, in order.
const (
	Loading   Phase = iota - 1 // loads what other fingerprints look at
	Reading                    // has no effect; the default
	Resolving                  // decides which files are staged
	Staging                    // adds a file to the output, which a reused page then has too
)

// A Snapshot is the dependencies of a task, and their fingerprints when it ran.
type Snapshot struct {
	// Each is one character, for the place of its kind in the table, and then its subject.
	Dependencies []string    `json:"d,omitempty"`
	Sums         []cache.Key `json:"s,omitempty"` // one for each phase that has any
}

// firstCode is the character of a table's first kind. JSON escapes none of the next 26.
const firstCode = 'A'

func (t *Table[T, S]) decode(coded string) (kind *Kind[S], subject string) {
	code, size := utf8.DecodeRuneInString(coded)
	if place := int(code - firstCode); place >= 0 && place < len(t.kinds) {
		return t.kinds[place], coded[size:]
	}
	return nil, ""
}

// A Memo holds the fingerprints of shared kinds, for as long as the state does not change.
type Memo struct{ sums sync.Map }

// Clear forgets them.
func (m *Memo) Clear() { m.sums.Clear() }

// Snapshot takes the fingerprints of some dependencies. If the table lacks the kind of one,
// the snapshot never holds.
func (t *Table[T, S]) Snapshot(state S, memo *Memo, dependencies []Dependency) Snapshot {
	coded := make([]string, len(dependencies))
	for i, d := range dependencies {
		if place, ok := t.places[d.Kind]; ok {
			coded[i] = string(rune(firstCode+place)) + d.Subject
		}
	}
	slices.Sort(coded)
	coded = slices.Compact(coded)
	return Snapshot{Dependencies: coded, Sums: slices.Collect(t.sums(state, memo, coded))}
}

// Holds reports whether the dependencies in a snapshot still have the same fingerprints.
func (t *Table[T, S]) Holds(state S, memo *Memo, snapshot Snapshot) bool {
	rest := snapshot.Sums
	for sum := range t.sums(state, memo, snapshot.Dependencies) {
		if len(rest) == 0 || sum != rest[0] {
			return false
		}
		rest = rest[1:]
	}
	return len(rest) == 0 && (len(snapshot.Dependencies) == 0 || len(snapshot.Sums) > 0)
}

// Dependencies returns those in a snapshot that holds.
func (t *Table[T, S]) Dependencies(snapshot Snapshot) (all []Dependency) {
	for _, coded := range snapshot.Dependencies {
		if kind, subject := t.decode(coded); kind != nil {
			all = append(all, kind.On(subject))
		}
	}
	return all
}

// sums hashes the fingerprints of some sorted dependencies, phase by phase. It ends at one
// of no known kind, which sorts first.
func (t *Table[T, S]) sums(state S, memo *Memo, dependencies []string) iter.Seq[cache.Key] {
	return func(yield func(cache.Key) bool) {
		var phase Phase
		var fingerprints []string
		for _, coded := range dependencies {
			kind, subject := t.decode(coded)
			if kind == nil {
				return
			}
			if kind.Phase != phase && len(fingerprints) > 0 {
				if !yield(cache.KeyOf(fingerprints...)) {
					return
				}
				fingerprints = fingerprints[:0]
			}
			phase = kind.Phase
			fingerprints = append(fingerprints, kind.fingerprint(state, memo, subject))
		}
		if len(fingerprints) > 0 {
			yield(cache.KeyOf(fingerprints...))
		}
	}
}

func (k *Kind[S]) fingerprint(state S, memo *Memo, subject string) string {
	if !k.Shared {
		return k.Fingerprint(state, subject)
	}
	get, ok := memo.sums.Load(k.On(subject))
	if !ok {
		get, _ = memo.sums.LoadOrStore(k.On(subject), sync.OnceValue(func() string {
			sum := cache.KeyOf(k.Fingerprint(state, subject))
			return string(sum[:])
		}))
	}
	return get.(func() string)()
}
