package project

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/html/transform"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Transformer has the transforms of the config, followed by those of the options.
type Transformer struct {
	List []*transform.Transform
	Key  string // stands for their code among a page's inputs

	// The config runs again for each page, in VMs of its own. These are unset if it has no transforms.
	Renderer *render.Renderer
	Config   *graph.Module
	Files    []string // that it is made from
}

func (p *Project) prepareTransforms(context.Context) error {
	t := &p.Transformer
	var errs []error
	add := func(item transform.Transform, listed diag.Position) {
		for _, d := range diag.From(item.Prepare()) {
			errs = append(errs, diag.Errorf(listed, "%s failed: %s", item.Label, d.Message).WithHint("%s", d.Hint))
		}
		t.List = append(t.List, &item)
	}
	if g := p.ownConfig; len(p.Config.Transforms) > 0 {
		listed := p.Config.Position("transforms")
		for _, item := range p.Config.Transforms {
			add(p.describeTransform(item, listed), listed)
		}
		t.Config = g.Entry(p.ownFile)
		sum := g.Sum(t.Config)
		t.Key, t.Files = string(sum[:]), g.Files(t.Config)
		t.Renderer = p.NewRenderer(g)
		p.OnClose(t.Renderer.Close)
		for _, file := range t.Files {
			p.Watcher.Body(file) // it may import the text of an entry
		}
	}
	for i, item := range p.Transforms {
		item.Label = fmt.Sprintf("the Go program's Transforms[%d]", i)
		if item.Func == nil {
			errs = append(errs, diag.Errorf(diag.Position{}, "%s has no Func", item.Label).WithHint("Give it one, or leave it out."))
		}
		add(item, diag.Position{})
		// There is no telling what a Go function depends on, so no other build may reuse its work.
		t.Key = rand.Text()
	}
	return errors.Join(errs...)
}

func (s *Site) describeTransform(item site.Transform, listed diag.Position) transform.Transform {
	described := transform.Transform{Selector: item.Selector, Index: item.Index, Position: listed}
	if item.Function.Site >= 0 {
		if module, index := s.ownConfig.Site(item.Function.Site); !modules.IsOwn(module.File()) {
			described.Position = module.Position(index)
		}
	}
	described.Label = fmt.Sprintf("transforms[%d] in %s", item.Index, s.ownFile)
	// A function that has no name gets one from its key, or from the compiler.
	if name := item.Function.Name; name != "" && name != "transform" && name != "default" && !strings.Contains(name, "$$") {
		described.Label = fmt.Sprintf("%s (%s)", name, described.Label)
	} else if item.Selector != "" {
		described.Label = fmt.Sprintf("the transform for `%s` (%s)", item.Selector, described.Label)
	}
	return described
}
