// Package transform runs a site's transforms over one page. Its markup goes in, and comes
// out changed. Go's functions are called here; for those of the config, the nodes are
// handed out in batches, and what becomes of them is taken back.
package transform

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/hast"
)

// Page is what a transform learns of its page.
type Page struct{ URL, Lang, Source string }

// Func returns what takes the place of a node, of which it gets a copy, or nil for nothing.
type Func func(context.Context, *html.Node, Page) (*html.Node, error)

// Transform is one function, and the nodes that it is for.
type Transform struct {
	Label    string // names it in a message
	Position diag.Position
	Selector string // "" for every node
	Func     Func   // nil for one of the config's
	Index    int    // in the config's list

	selector hast.Selector
}

// Prepare must be called once, before any page.
func (t *Transform) Prepare() (err error) {
	if t.Selector != "" {
		t.selector, err = hast.ParseSelector(t.Selector)
	}
	return err
}

// Blame makes an error the transform's.
func (t *Transform) Blame(err error) error {
	var errs []error
	for _, d := range diag.From(err) {
		blamed := *d
		blamed.Message = t.Label + " failed: " + d.Message
		if d.Line == 0 {
			blamed.Position = t.Position
		}
		errs = append(errs, &blamed)
	}
	return errors.Join(errs...)
}

// Run is one page on its way through the transforms.
type Run struct {
	Page   Page
	Markup string // as the transforms so far have left it

	tree     *hast.Tree
	todo     []*Transform
	branches []hast.Branch     // of the batch that is out
	needed   map[string]string // see Start
	counts   map[string]int    // of the elements that have those ids
}

// Start parses a page. needed has the ids that its script relies on, each with the end
// of a sentence that says why.
func Start(transforms []*Transform, page Page, markup string, needed map[string]string) (*Run, error) {
	tree, err := hast.Parse(markup)
	if err != nil {
		d := diag.From(err)[0]
		return nil, diag.Errorf(diag.Position{File: page.Source}, "the page cannot be transformed: %s", d.Message).WithHint("%s", d.Hint)
	}
	r := &Run{Page: page, Markup: markup, tree: tree, todo: transforms, needed: needed}
	r.counts = r.countIDs()
	return r, nil
}

// Current returns the transform whose batch is out, or nil.
func (r *Run) Current() *Transform {
	if r.branches == nil {
		return nil
	}
	return r.todo[0]
}

// Batch is the nodes for one of the config's transforms. Its JSON is the runtime's Batch.
type Batch struct {
	Index    int               `json:"index"`
	Selector string            `json:"selector"`
	Trees    []json.RawMessage `json:"trees" ts:"nonnull"`
	Selected [][]int           `json:"selected" ts:"nonnull"` // for each tree; see hast.Branch
}

// Next returns the work of the next of the config's transforms that has any, or nil.
// Until Apply is called, that stays the same.
func (r *Run) Next() *Batch {
	for ; len(r.todo) > 0 && r.todo[0].Func == nil; r.todo = r.todo[1:] {
		t := r.todo[0]
		r.branches = []hast.Branch{{Node: r.tree.Root}}
		if t.selector != nil {
			r.branches = hast.Branches(t.selector.Select(r.tree.Root))
		}
		if r.branches == nil {
			continue
		}
		batch := &Batch{Index: t.Index, Selector: t.Selector}
		for _, branch := range r.branches {
			batch.Trees, batch.Selected = append(batch.Trees, hast.Encode(branch.Node)), append(batch.Selected, branch.Selected)
		}
		return batch
	}
	return nil
}

// Apply takes the outcome of a batch: a JSON object with what takes the place of each tree
// that has changed, by its index.
func (r *Run) Apply(outcome string) error {
	t, branches := r.todo[0], r.branches
	r.todo, r.branches = r.todo[1:], nil
	var changes map[int]*hast.Node
	if err := json.Unmarshal([]byte(outcome), &changes); err != nil || len(changes) == 0 {
		return t.Blame(err)
	}
	before := doctypeOf(r.tree.Root)
	for i, branch := range branches {
		change, changed := changes[i]
		if !changed {
			continue
		}
		var with *html.Node
		if change != nil {
			with = change.Build()
		}
		if err := r.replace(branch.Node, with); err != nil {
			return t.Blame(err)
		}
	}
	// hast has only one doctype, but an old one changes how a page is laid out.
	if now := doctypeOf(r.tree.Root); before != nil && now != nil {
		now.Data, now.Attr = before.Data, before.Attr
	}
	return t.Blame(r.settle())
}

func doctypeOf(root *html.Node) *html.Node {
	for n := range root.ChildNodes() {
		if n.Type == html.DoctypeNode {
			return n
		}
	}
	return nil
}

// Finish calls Go's functions, which come after the config's.
func (r *Run) Finish(ctx context.Context) error {
	for _, t := range r.todo {
		if err := r.call(ctx, t); err != nil {
			return t.Blame(err)
		}
	}
	return nil
}

func (r *Run) call(ctx context.Context, t *Transform) error {
	found := t.selector.Select(r.tree.Root)
	if len(found) == 0 {
		return nil
	}
	for _, n := range found {
		given, err := hast.Copy(n)
		if err != nil {
			return err
		}
		with, err := r.callOnce(ctx, t, given)
		if err != nil {
			return diag.Errorf(diag.Position{}, "%s", err).WithHint("It was called with %s.", hast.Describe(n))
		}
		// The function may keep its node, or return the same one to every page.
		if with != nil {
			with, err = hast.Copy(with)
		}
		if err == nil {
			err = errors.Join(r.replace(n, with), ctx.Err())
		}
		if err != nil {
			return err
		}
	}
	return r.settle()
}

// callOnce turns a panic into an error, since the program cannot recover from one on
// the build's own goroutines.
func (r *Run) callOnce(ctx context.Context, t *Transform, n *html.Node) (with *html.Node, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return t.Func(ctx, n, r.Page)
}

func (r *Run) replace(n, with *html.Node) error {
	if n == r.tree.Root && with == nil {
		return diag.Errorf(diag.Position{}, "it removed the root, which is the whole page").
			WithHint("A transform with no selector gets every node. Leave those that it is not for.")
	}
	hast.Replace(n, with)
	return nil
}

// settle checks what a transform has done, so that a fault is laid at the right door.
func (r *Run) settle() (err error) {
	if err := r.tree.Settle(); err != nil {
		return err
	}
	if r.Markup, err = r.tree.HTML(); err != nil {
		return err
	}
	counts := r.countIDs()
	for _, id := range slices.Sorted(maps.Keys(r.needed)) {
		switch before, now := r.counts[id], counts[id]; {
		case before > 0 && now == 0:
			return diag.Errorf(diag.Position{}, "it removed the element with the id %q, which %s", id, r.needed[id]).
				WithHint("Keep the id on what takes its place, outside any <template> or <noscript>. To drop the element, do so in its component.")
		case before > 0 && now > before:
			return diag.Errorf(diag.Position{}, "it made a second element with the id %q, which %s", id, r.needed[id]).
				WithHint("The script finds only the first. Take the id off the copy.")
		}
	}
	r.counts = counts
	return nil
}

// countIDs counts the elements that have a needed id, where a script can find them.
func (r *Run) countIDs() map[string]int {
	if len(r.needed) == 0 {
		return nil
	}
	counts := map[string]int{}
	var visit func(*html.Node)
	visit = func(parent *html.Node) {
		for n := range parent.ChildNodes() {
			if id := hast.Attribute(n, "id"); r.needed[id] != "" {
				counts[id]++
			}
			if n.Namespace != "" || n.Data != "template" && n.Data != "noscript" {
				visit(n)
			}
		}
	}
	visit(r.tree.Root)
	return counts
}
