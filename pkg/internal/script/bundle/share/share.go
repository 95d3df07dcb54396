// Package share moves code that several page scripts have into chunks that they import.
// Finished scripts come in, each bundled and tree-shaken alone, so a chunk has nothing
// that one of its users would not load anyway. Packages and the site's own code are
// alike here: both are top-level statements.
//
//	read     cuts each script into pieces
//	match    finds the pieces that are the same code in several scripts
//	gather   makes a chunk for each set of scripts that has enough in common
//	choose   lets each script keep the chunks that cost its first visit little
//
// A page has one script, so a chunk's state is never shared by two. Loading a chunk has
// no effect: its statements run when the script calls for them, in their old places.
//
//	script                          chunk                      script after
//	var title = "Home";             var page, seen;            import { link, run, show } from "./chunk.js";
//	var seen = new Set();           link = (p) => page = p;    link({ get a() { return title } });
//	function show() {               run = () => {              var title = "Home";
//	  seen.add(title) }               seen = new Set() };      run();
//	onclick = show;                 function show() {          onclick = show;
//	                                  seen.add(page.a) }
package share

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
)

const (
	// minChunk is the least code that is worth a request, in minified bytes.
	minChunk = 2000
	// requestCost stands for a request's compressed headers and its preload link.
	requestCost = 150
	// A first visit may grow by freeGrowth compressed bytes, plus one part in maxGrowth.
	freeGrowth, maxGrowth = 500, 20
)

// Script is a minified module that a page loads.
type Script struct {
	Code []byte
	// Limit is what it may weigh with its chunks, compressed. Zero is no limit.
	Limit int
	// Chunks are the files that Split has made it import. They lie beside it.
	Chunks []File
}

// File is a chunk.
type File struct {
	Path string // in the output
	Data []byte
}

// Split rewrites the scripts that gain by it. The result depends on the scripts and their
// order alone. The error is the context's.
func Split(ctx context.Context, jobs int, all []*Script) error {
	compressor := asset.NewCompressor("fast")
	return splitBy(ctx, jobs, all, func(code []byte) int {
		compressed, _ := compressor.Compress("script.js", code) // at the quick level, as it is not in asset.Dir
		return cmp.Or(len(compressed), len(code))
	})
}

func splitBy(ctx context.Context, jobs int, all []*Script, weigh func([]byte) int) error {
	var scripts []*script
	for _, s := range all {
		if len(s.Code) >= minChunk {
			scripts = append(scripts, &script{Script: s, index: len(scripts)})
		}
	}
	if len(scripts) < 2 {
		return nil
	}
	if err := each(ctx, jobs, scripts, (*script).read); err != nil {
		return err
	}
	chunks := gather(ctx, match(scripts))
	err := each(ctx, jobs, chunks, func(c *chunk) {
		c.write()
		c.weight = weigh(c.Data)
	})
	// A chunk that all but one of its users have given up saves nothing.
	for unsettled := scripts; err == nil && len(unsettled) > 0; unsettled = dropUnshared(chunks) {
		err = each(ctx, jobs, unsettled, func(s *script) { s.choose(weigh) })
	}
	if err != nil {
		return err
	}
	for _, s := range scripts {
		for _, c := range s.chunks {
			s.Code, s.Chunks = s.rewritten, append(s.Chunks, c.File)
		}
	}
	return nil
}

// choose gives up a script's smallest chunks until the rest are worth what they add to a
// visit with an empty cache: requests, imports, and what files lose by being compressed apart.
func (s *script) choose(weigh func([]byte) int) {
	s.chunks = slices.DeleteFunc(s.chunks, func(c *chunk) bool { return c.Data == nil })
	if len(s.chunks) == 0 {
		return
	}
	slices.SortStableFunc(s.chunks, func(a, b *chunk) int { return b.weight - a.weight })
	alone := weigh(s.Code)
	for ; len(s.chunks) > 0; s.chunks = s.chunks[:len(s.chunks)-1] {
		if s.rewritten = s.write(); s.rewritten == nil {
			continue
		}
		own, shared := weigh(s.rewritten), 0
		for _, c := range s.chunks {
			shared += c.weight
		}
		growth, saving := own+shared+requestCost*len(s.chunks)-alone, alone-own
		if growth <= freeGrowth+alone/maxGrowth && 2*growth <= saving && (s.Limit == 0 || own+shared <= s.Limit) {
			return
		}
	}
}

// dropUnshared takes from scripts the chunks that no other has, and returns those scripts.
func dropUnshared(chunks []*chunk) (changed []*script) {
	for _, c := range chunks {
		users := slices.DeleteFunc(slices.Clone(c.users), func(s *script) bool { return !slices.Contains(s.chunks, c) })
		if len(users) != 1 {
			continue
		}
		s := users[0]
		s.chunks = slices.DeleteFunc(s.chunks, func(other *chunk) bool { return other == c })
		if !slices.Contains(changed, s) {
			changed = append(changed, s)
		}
	}
	return changed
}

func each[T any](ctx context.Context, jobs int, items []T, work func(T)) error {
	var group errgroup.Group
	group.SetLimit(jobs)
	for _, item := range items {
		group.Go(func() error {
			if ctx.Err() == nil {
				work(item)
			}
			return nil
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
