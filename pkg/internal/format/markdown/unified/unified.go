// Package unified runs the remark and rehype plugins of a site's config. A document goes in,
// and its hast comes out, with what the plugins have added to its front matter.
//
// Go parses the document, and a VM that has run the config gets that as mdast. Such a VM sets
// the plugins up once, and lasts as long as the project. Each result is cached by the
// document's text, the config's code, and all that any plugin has read.
package unified

import (
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

//go:embed runtime
var files embed.FS

// Module runs the plugins of a Kastro site, and has what the module of another flavor needs.
const Module = "kastro:unified"

// Extension is that module and its calls.
var Extension = project.Extension{
	Modules: modules.Set{Files: files, Modules: map[string]modules.Entry{Module: {File: "runtime/index.ts", Private: true}}},
	Calls: []render.Call{
		bridge.Register("markdown.parse", onJob((*job).parse), render.InputsOnly),
		bridge.Register("markdown.plugin", onJob((*job).enter), render.InputsOnly),
		bridge.Register("markdown.needParser", onJob((*job).needParser), render.InputsOnly),
	},
}

// Options say where a site's plugins are.
type Options struct {
	Config  *graph.Graph // that the config has run as
	File    string       // of the config
	Dialect project.Dialect
	// Module is the native module that runs them: Module, or a flavor's own.
	Module        string
	Markdown, MDX bool // which documents they are for
}

// Processor implements collection.Processor.
type Processor struct {
	Options
	ctx      context.Context
	project  *project.Project
	markdown *content.Markdown

	first      *stage
	withParser func() (*stage, error) // has the site's own packages for parsing too
	current    atomic.Pointer[stage]
	reads      func() *reads

	results sync.Map              // of func() (result, error), by the document's key
	broken  atomic.Pointer[error] // what no document can get past: a fault in setting up, or a limit
}

// Use gives a project's Markdown its processor, if any documents have plugins. It runs no code yet.
func Use(ctx context.Context, p *project.Project, markdown *project.Markdown, o Options) error {
	if !o.Markdown && !o.MDX {
		return nil
	}
	if p.Development {
		ctx = context.WithoutCancel(ctx) // the project outlives the request that it was loaded for
	}
	u := &Processor{Options: o, ctx: ctx, project: p, markdown: markdown.Parser}
	var err error
	if u.first, err = u.load(false); err != nil {
		return err
	}
	key := u.first.key()
	markdown.Processor, markdown.Key = u, cache.KeyOf(markdown.Key[:], key[:])
	u.current.Store(u.first)
	u.withParser = sync.OnceValues(func() (*stage, error) { return u.load(true) })
	u.reads = sync.OnceValue(u.recallReads)
	p.OnClose(func() {
		u.first.close()
		u.current.Load().close()
	})
	return nil
}

// Takes implements collection.Processor.
func (u *Processor) Takes(format collection.Format) bool {
	return format == collection.Markdown && u.Markdown || format == collection.MDX && u.MDX
}

// A result is what the VM has written for a document. Its text is in the cache if it may be reused.
type result struct {
	text     string
	isCached bool
}

// Process implements collection.Processor.
func (u *Processor) Process(d *content.Document, isMDX bool) (collection.Processed, error) {
	store := u.project.Cache
	key := cache.KeyOf(u.reads().Epoch, d.File, d.Text)
	once, ok := u.results.Load(key)
	if !ok {
		once, _ = u.results.LoadOrStore(key, sync.OnceValues(func() (result, error) {
			if _, ok := store.Small(key); ok {
				return result{isCached: true}, nil
			}
			text, isVolatile, err := u.run(d, isMDX)
			if err == nil && !isVolatile && store.Put(key, nil, []byte(text)) {
				return result{isCached: true}, nil
			}
			return result{text: text}, err
		}))
	}
	r, err := once.(func() (result, error))()
	if r.isCached {
		data, ok := store.Large(key)
		r.text = string(data)
		if !ok { // it is damaged, or has made room for others
			r.text, _, err = u.run(d, isMDX)
		}
	}
	if err != nil {
		return collection.Processed{}, err
	}
	return u.decode(d, r.text, isMDX)
}

// run takes a document through the plugins.
func (u *Processor) run(d *content.Document, isMDX bool) (text string, isVolatile bool, err error) {
	// A VM that has only set the plugins up writes nothing. Each does that once.
	for text == "" {
		if err := u.broken.Load(); err != nil {
			return "", false, *err
		}
		s := u.current.Load()
		j := &job{File: d.File, Text: d.Body, Frontmatter: d.Data, IsMDX: isMDX, Imports: s.importsID(), Now: time.Now().UnixMilli(), processor: u, document: d}
		request := project.Runner{Project: u.project}.Request(s.config, u.project.Config.AllLanguages()[0])
		request.Subject = j
		ran, err := s.renderer().Resume(u.ctx, request, u.Module, j)
		u.project.Print(ran.Console)
		text = ran.Markup
		isVolatile = u.reads().add(&ran, d.File, text == "")
		if err == nil && j.lacks != nil {
			err = u.addParser(j)
		}
		if err != nil && u.ctx.Err() == nil {
			err = j.blame(err)
			if !j.hasParsed || ran.HitLimit {
				u.broken.CompareAndSwap(nil, &err)
			}
		}
		if err != nil {
			return "", false, err
		}
	}
	return text, isVolatile, nil
}

// decode reads what runtime/index.ts has written.
func (u *Processor) decode(d *content.Document, text string, isMDX bool) (collection.Processed, error) {
	var header struct {
		Fields      json.RawMessage
		Headings    []content.Heading
		Messages    []message
		MayTakeMath bool
	}
	start, elements, _ := strings.Cut(text, "\x00")
	if err := json.Unmarshal([]byte(start), &header); err != nil {
		return collection.Processed{}, err
	}
	p := collection.Processed{Fields: header.Fields, Sum: cache.KeyOf(text)}
	p.Outcome = content.Outcome{Elements: elements, Headings: header.Headings, IsMDX: isMDX}
	if !header.MayTakeMath {
		p.Warnings = append(p.Warnings, u.markdown.FindGarbledMath(d, isMDX))
	}
	var errs []error
	for _, m := range header.Messages {
		if fault := m.diagnose(d, cmp.Or(m.Source, "a plugin")); m.Fatal {
			errs = append(errs, fault)
		} else {
			p.Warnings = append(p.Warnings, fault)
		}
	}
	return p, errors.Join(errs...)
}
