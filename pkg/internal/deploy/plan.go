package deploy

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// The phases of a deploy. What is referred to comes before what refers to it.
const (
	sendHashed = iota
	makeRoom
	sendPublic
	sendPages
	removeOld
	removeHashed
	phaseCount
)

type step struct {
	Change
	object *object // nil for a removal
}

type plan struct {
	Report
	phases   [phaseCount][]step
	entries  map[string]entry // the record, as it should next be saved
	saved    []byte           // the record, as it is at the target
	retiring []string         // hashed files that this deploy is the first not to use
}

// plan compares the output with the target, and changes neither.
func (t *Target) plan(ctx context.Context, manifest *output.Manifest) (p *plan, err error) {
	p = &plan{entries: map[string]entry{}}
	if p.saved, err = t.store.get(ctx, recordName); err != nil {
		return nil, err
	}
	recorded, warning, err := readRecord(p.saved)
	if err != nil {
		return nil, err
	}
	p.Warning = warning

	var wanted, aliases []*object
	paths := map[string]bool{}
	for _, file := range manifest.Files {
		for _, o := range t.store.layout(file) {
			if isReserved(o.path) {
				return nil, fault("the site has a file %s, and a deploy needs that name", o.path).WithHint("Remove it from public/.")
			} else if o.aliasOf != "" {
				aliases = append(aliases, o)
			} else {
				wanted, paths[o.path] = append(wanted, o), true
			}
		}
	}
	for _, o := range aliases {
		if paths[o.path] {
			p.giveWay(o, "another file of the site")
		} else {
			wanted, paths[o.path] = append(wanted, o), true
		}
	}
	var old []string
	for _, path := range slices.Sorted(maps.Keys(recorded)) {
		if !paths[path] {
			old, paths[path] = append(old, path), true
		}
	}
	tags, err := t.store.tags(ctx, paths)
	if err != nil {
		return nil, err
	}

	changed := slices.DeleteFunc(slices.Clone(wanted), func(o *object) bool {
		e := recorded[o.path]
		tag, exists := tags[o.path]
		// A copy of the file itself is an alias whose record was lost, or was made by hand.
		if exists && o.aliasOf != "" && !e.owns(tags) && tag != tags[o.aliasOf] {
			p.giveWay(o, "a file that no deploy wrote")
			return true
		}
		if !exists || tag != e.Tag || e.Version != o.version() {
			return false
		}
		p.entries[o.path] = entry{Path: e.Path, Version: e.Version, Tag: e.Tag}
		p.Unchanged++
		return true
	})
	if err := each(ctx, changed, func(_ context.Context, o *object) error { return o.verify(t.Out) }); err != nil {
		return nil, err
	}
	for _, o := range changed {
		p.send(o, recorded[o.path], tags)
	}

	// A file that someone has removed or replaced since is no longer ours.
	old = slices.DeleteFunc(old, func(path string) bool { return !recorded[path].owns(tags) })
	obstacles := t.store.obstacles(old, wanted)
	for _, path := range old {
		e, phase := recorded[path], removeOld
		p.entries[path] = e
		switch {
		case obstacles[path]:
			phase = makeRoom
		case !strings.HasPrefix(path, asset.Dir):
		case t.Keep <= 0 || !e.Retired.IsZero() && t.Now().Sub(e.Retired) >= t.Keep:
			phase = removeHashed
		default:
			p.Kept++
			if e.Retired.IsZero() {
				p.retiring = append(p.retiring, path)
			}
			continue
		}
		p.phases[phase] = append(p.phases[phase], step{Change: Change{Action: "remove", Path: path}})
	}
	for _, s := range slices.Concat(p.phases[:]...) {
		p.Changes = append(p.Changes, s.Change)
	}
	return p, nil
}

// giveWay notes that an alias cannot be written, because something else has its path.
func (p *plan) giveWay(alias *object, to string) {
	p.Warning = errors.Join(p.Warning, diag.Warningf(diag.Position{}, `S3 takes "+" for a space, so a link to %s leads to %s, %s`, alias.aliasOf, alias.path, to).
		WithHint("Rename one of them, or write %%2B in the link."))
}

// send plans to write an object, and notes what to expect there once it is written.
// From that, the next deploy can tell how far this one came.
func (p *plan) send(o *object, old entry, tags map[string]string) {
	next := entry{Path: o.path, Version: o.version(), Tag: hex.EncodeToString(o.md5), Pending: true}
	action := "add"
	if tag, exists := tags[o.path]; exists {
		action = "update"
		if !old.owns(tags) {
			action, next.Pending = "replace", false
		}
		if tag == next.Tag { // only the headers differ, so the tag will not tell
			next.Tag = ""
		}
	}
	p.entries[o.path] = next
	phase := [...]int{output.Asset: sendHashed, output.Public: sendPublic, output.Page: sendPages}[o.kind]
	p.phases[phase] = append(p.phases[phase], step{Change{action, o.path, o.Size}, o})
}

// save writes the record, if it has changed.
func (p *plan) save(ctx context.Context, s store) error {
	data := encodeRecord(p.entries)
	if bytes.Equal(data, p.saved) {
		return nil
	}
	sum := md5.Sum(data)
	o := &object{path: recordName, md5: sum[:], headers: headers{contentType: "application/json", cacheControl: "no-store"}}
	o.Size, p.saved = int64(len(data)), data
	_, err := s.put(ctx, o, bytes.NewReader(data))
	return err
}
