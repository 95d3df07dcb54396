package project

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// statesOf hashes the current value of some facts, for a page in a language. Those that
// stage files come last, so that a caller who stops at the first change stages none that
// the page no longer needs.
func (r Runner) statesOf(ctx context.Context, facts []graph.Fact, lang string) iter.Seq[cache.Key] {
	return func(yield func(cache.Key) bool) {
		for round := range 3 {
			var states []string
			for _, fact := range facts {
				if roundOf(fact) == round {
					states = append(states, r.state(ctx, fact, lang))
				}
			}
			if len(states) > 0 && !yield(cache.KeyOf(states...)) {
				return
			}
		}
	}
}

func roundOf(fact graph.Fact) int {
	switch fact[0] {
	case graph.FileLink: // which tells the size of an image, and so its variants
		return 1
	case graph.ImageURL, graph.Family, graph.FileURL, graph.Drawing:
		return 2
	}
	return 0
}

// state describes one fact. Asking about a file that a page links also stages it, so
// a page that is reused has its files in the output.
func (r Runner) state(ctx context.Context, fact graph.Fact, lang string) string {
	subject := string(fact[1:])
	switch kind := fact[0]; kind {
	case graph.EntryData, graph.EntryBody, graph.EntryURL:
		index, _ := strconv.Atoi(subject) // anything else is no entry either
		e := r.Library.Entry(index)
		switch {
		case e == nil:
			return "gone"
		case kind == graph.EntryURL:
			return r.Addresses.Of(e, lang)
		case kind == graph.EntryBody:
			r.Watcher.Body(e.File)
			module := r.Graph.Sum(r.Graph.Entry(e.File))
			return string(e.Sum[:]) + string(module[:])
		}
		return describe(e)
	case graph.Variable:
		value, ok := r.Renderer.Env[subject]
		return fmt.Sprint(value, ok)
	case graph.FileLink:
		resolved, err := r.Library.ResolveAgain(subject)
		if v, ok := media.ParseToken(resolved); ok { // its size may be in what was rendered
			return fmt.Sprint(resolved, encoded(r.Media.Picture(v.File)))
		}
		return fmt.Sprint(resolved, err)
	case graph.EntryLink:
		url, fault := r.Library.Link(r.Addresses.URLs, subject, lang)
		return fmt.Sprint(url, fault)
	case graph.Localized:
		return r.Addresses.Localize(subject)
	case graph.ImageURL:
		resolved, err := r.Media.Resolve(ctx, subject)
		return fmt.Sprint(resolved, err)
	case graph.FileURL:
		return fmt.Sprint(r.PublishNamed(subject))
	case graph.Drawing:
		file, text, _ := strings.Cut(subject, "\x00")
		return fmt.Sprint(r.Media.Draw(file, text))
	}
	// The rest take longer, and are the same for every page.
	get, ok := r.states.Load(fact)
	if !ok {
		get, _ = r.states.LoadOrStore(fact, sync.OnceValue(func() string {
			key := cache.KeyOf(r.sharedState(fact[0], subject)...)
			return string(key[:])
		}))
	}
	return get.(func() string)()
}

func describe(e *collection.Entry) string {
	return e.Collection + "\x00" + e.ID + "\x00" + e.Lang + "\x00" + e.File + "\x00" + string(e.Data) + string(e.Rest)
}

func (r Runner) sharedState(kind byte, subject string) (parts []string) {
	for _, extension := range r.Extensions {
		if lookup := extension.Lookups[kind]; lookup != nil {
			return encoded(lookup(&r.Renderer.Inputs, subject))
		}
	}
	switch kind {
	case graph.Variables:
		return slices.Sorted(maps.Keys(r.Renderer.Env))
	case graph.Collection:
		entries, ok := r.Library.All(subject)
		if !ok {
			return r.Library.Names() // the warning suggests one of them
		}
		for _, e := range entries {
			parts = append(parts, describe(e))
		}
		return append(parts, "")
	}
	if listing, err := os.ReadDir(r.Tree.Abs(subject)); err == nil {
		for _, entry := range listing {
			parts = append(parts, entry.Name(), entry.Type().String())
		}
		return append(parts, "")
	}
	data, err := r.Tree.Read(subject)
	return []string{string(data), fmt.Sprint(err)}
}

func encoded(value any, err error) []string {
	text, _ := json.Marshal(value) // it has been sent to the runtime
	return []string{string(text), fmt.Sprint(err)}
}
