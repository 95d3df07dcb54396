package build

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

// statesOf yields keys for how some facts stand now, for a page in a language. Those that
// stage files come last, so that a caller who stops at the first change stages none that
// the page no longer needs.
func (b *build) statesOf(ctx context.Context, facts []graph.Fact, lang string) iter.Seq[cache.Key] {
	return func(yield func(cache.Key) bool) {
		for round := range 3 {
			var states []string
			for _, fact := range facts {
				if roundOf(fact) == round {
					states = append(states, b.state(ctx, fact, lang))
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
func (b *build) state(ctx context.Context, fact graph.Fact, lang string) string {
	subject := string(fact[1:])
	switch kind := fact[0]; kind {
	case graph.EntryData, graph.EntryBody, graph.EntryURL:
		index, _ := strconv.Atoi(subject) // anything else is no entry either
		e := b.library.Entry(index)
		switch {
		case e == nil:
			return "gone"
		case kind == graph.EntryURL:
			return e.Pages[lang]
		case kind == graph.EntryBody:
			b.preview.noteBody(e.File)
			module := b.sums.Of(b.graph.Entry(e.File))
			return string(e.Sum[:]) + string(module[:])
		}
		return describe(e)
	case graph.Variable:
		value, ok := b.renderer.Env[subject]
		return fmt.Sprint(value, ok)
	case graph.FileLink:
		resolved, err := b.library.ResolveAgain(subject)
		if v, ok := media.ParseToken(resolved); ok { // its size may be in what was rendered
			return fmt.Sprint(resolved, encoded(b.media.Picture(v.File)))
		}
		return fmt.Sprint(resolved, err)
	case graph.EntryLink:
		url, fault := b.library.Link(subject, lang)
		return fmt.Sprint(url, fault)
	case graph.Localized:
		return b.localize(subject)
	case graph.ImageURL:
		resolved, err := b.media.Resolve(ctx, subject)
		return fmt.Sprint(resolved, err)
	case graph.FileURL:
		return fmt.Sprint(b.publishNamed(subject))
	case graph.Drawing:
		file, text, _ := strings.Cut(subject, "\x00")
		return fmt.Sprint(b.media.Draw(file, text))
	}
	// The rest take longer, and are the same for every page.
	get, ok := b.states.Load(fact)
	if !ok {
		get, _ = b.states.LoadOrStore(fact, sync.OnceValue(func() string {
			key := cache.KeyOf(b.sharedState(fact[0], subject)...)
			return string(key[:])
		}))
	}
	return get.(func() string)()
}

func describe(e *collection.Entry) string {
	return e.Collection + "\x00" + e.ID + "\x00" + e.Lang + "\x00" + e.File + "\x00" + string(e.Data) + string(e.Rest)
}

func (b *build) sharedState(kind byte, subject string) (parts []string) {
	switch kind {
	case graph.Variables:
		return slices.Sorted(maps.Keys(b.renderer.Env))
	case graph.Glob:
		return encoded(b.library.Glob(subject))
	case graph.Picture:
		from, name, _ := strings.Cut(subject, "\x00")
		return encoded(b.library.FindImage(from, name))
	case graph.Family:
		return encoded(b.media.Family(b.config.Project.Fonts, subject))
	case graph.Collection:
		entries, ok := b.library.All(subject)
		if !ok {
			return b.library.Names() // the warning suggests one of them
		}
		for _, e := range entries {
			parts = append(parts, describe(e))
		}
		return append(parts, "")
	}
	if listing, err := os.ReadDir(b.tree.Abs(subject)); err == nil {
		for _, entry := range listing {
			parts = append(parts, entry.Name(), entry.Type().String())
		}
		return append(parts, "")
	}
	data, err := b.tree.Read(subject)
	return []string{string(data), fmt.Sprint(err)}
}

func encoded(value any, err error) []string {
	text, _ := json.Marshal(value) // it has been sent to the runtime
	return []string{string(text), fmt.Sprint(err)}
}
