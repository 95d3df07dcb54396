package style

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Use is a sheet as one page uses it.
type Use struct {
	Sheet  *Sheet
	Values []string // for the ${} substitutions of a css template
}

// browsers returns the oldest browsers that the output is for: September 2023.
func browsers() []api.Engine {
	return []api.Engine{
		{Name: api.EngineChrome, Version: "117"},
		{Name: api.EngineEdge, Version: "117"},
		{Name: api.EngineFirefox, Version: "117"},
		{Name: api.EngineSafari, Version: "17"},
		{Name: api.EngineIOS, Version: "17"},
	}
}

// Bundle returns the minified CSS of named sheets, in the given order but for
// remote imports, which CSS requires to come first. It is safe for concurrent use.
func Bundle(uses []Use, l Loader) ([]byte, error) {
	var entry strings.Builder
	var errs []error
	modules := map[string]string{}
	for i, use := range uses {
		if use.Sheet.scope == nil {
			return nil, fmt.Errorf("style: %s is bundled before it is named", use.Sheet.units[0].File)
		}
		w := writer{Use: use, Loader: l, position: i}
		for _, u := range use.Sheet.units {
			modules[w.module(u)] = w.write(u)
		}
		errs = append(errs, w.errs...)
		fmt.Fprintf(&entry, "@import %s;", css.Quote(w.module(use.Sheet.units[0])))
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}

	order := layerOrder(entry.String(), modules)

	// MinifySyntax stays off, because it changes meaning. It merges top, left, right
	// and bottom past an inset-inline-start between them, and it turns
	// z-index: calc(3/2) into the invalid 1.5.
	result := api.Build(api.BuildOptions{
		Stdin:            &api.StdinOptions{Contents: entry.String(), Loader: api.LoaderCSS},
		Bundle:           true,
		MinifyWhitespace: true,
		LegalComments:    api.LegalCommentsInline,
		Engines:          browsers(),
		Plugins:          []api.Plugin{serve(modules, "")},
	})
	for _, m := range result.Errors {
		errs = append(errs, diag.Errorf(origin(uses, m), "%s", m.Text).WithHint("Check the values that are substituted into this CSS."))
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}
	return withLayerOrder(bytes.TrimSpace(result.OutputFiles[0].Contents), order), nil
}

const moduleFormat = "kastro-sheet:%d:%d"

// origin returns the start of the unit that an esbuild message is about.
func origin(uses []Use, m api.Message) diag.Position {
	var use, index int
	if m.Location != nil {
		if _, err := fmt.Sscanf(m.Location.File, "style:"+moduleFormat, &use, &index); err == nil {
			return uses[use].Sheet.units[index].at(0)
		}
	}
	return diag.Position{}
}

// serve gives esbuild the modules, and has it leave every other URL as it is. If remote
// names a module, that stands in for each sheet that is imported from elsewhere.
func serve(modules map[string]string, remote string) api.Plugin {
	return api.Plugin{Name: "style", Setup: func(b api.PluginBuild) {
		b.OnResolve(api.OnResolveOptions{Filter: ".*"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if _, ok := modules[args.Path]; ok && args.Kind == api.ResolveCSSImportRule {
				return api.OnResolveResult{Path: args.Path, Namespace: "style"}, nil
			}
			if remote != "" && args.Kind == api.ResolveCSSImportRule {
				return api.OnResolveResult{Path: remote, Suffix: "?" + args.Importer + args.Path, Namespace: "style"}, nil
			}
			return api.OnResolveResult{Path: args.Path, External: true}, nil
		})
		b.OnLoad(api.OnLoadOptions{Filter: ".*", Namespace: "style"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			return api.OnLoadResult{Contents: new(modules[args.Path]), Loader: api.LoaderCSS}, nil
		})
	}}
}

// writer applies the edits of one use of a sheet.
type writer struct {
	Use
	Loader
	position int // among the uses
	errs     []error
}

func (w *writer) module(u *unit) string {
	return fmt.Sprintf(moduleFormat, w.position, u.index)
}

func (w *writer) write(u *unit) string {
	var b strings.Builder
	done := 0
	for e := range u.applied() {
		b.WriteString(w.fill(u, u.css[done:e.start]))
		b.WriteString(w.edited(u, e))
		done = e.end
	}
	b.WriteString(w.fill(u, u.css[done:]))

	if u.index == 0 && len(w.Values) > 0 {
		filled := newUnit(Source{File: u.File, Text: b.String()})
		for _, d := range diag.From(errors.Join(filled.parse()...)) {
			w.errs = append(w.errs, diag.Errorf(u.at(0), "with its substitutions, this template is not valid CSS: %s", d.Message).
				WithHint("Check the values in: %s", strings.TrimSpace(d.LineText)))
		}
	}
	return b.String()
}

func (w *writer) edited(u *unit, e *edit) string {
	raw := u.css[e.start:e.end]
	switch e.kind {
	case editReplace:
		return e.text
	case editAttribute:
		return "[" + w.Sheet.attribute + "]"
	case editString:
		return css.Quote(w.fill(u, e.text))
	case editSubstitute:
		return w.substitute(u, e)
	case editImport:
		if e.target != nil {
			return css.Quote(w.module(e.target))
		}
		return css.Quote(w.fill(u, e.text))
	case editURL:
		return "url(" + css.Quote(w.url(u, e)) + ")"
	}
	if !w.Sheet.scope.renames(e) {
		return w.fill(u, raw)
	}
	short := w.Sheet.scope.short[e.text]
	if raw[0] == '"' || raw[0] == '\'' {
		return css.Quote(short)
	}
	return short
}

func (w *writer) url(u *unit, e *edit) string {
	switch ref := parseReference(e.text); ref.kind {
	case rooted:
		return withBase(w.Base, w.fill(u, strings.TrimSpace(e.text)))
	case relative:
		url, err := w.Asset(e.file)
		if errors.Is(err, fs.ErrNotExist) {
			w.errs = append(w.errs, diag.Errorf(u.at(e.start), "cannot use %q: %v", e.text, err).
				WithHint("The path starts at this file's folder. For a file in public/, start it with a slash."))
		} else if err != nil {
			w.errs = append(w.errs, err)
		}
		return url + w.fill(u, ref.suffix)
	}
	return w.fill(u, e.text)
}

// fill puts the values in place of their placeholders.
func (w *writer) fill(u *unit, text string) string {
	if u.CSS == "" || !hasPlaceholder(text) {
		return text
	}
	return placeholder.ReplaceAllStringFunc(text, func(match string) string {
		for i, value := range w.Values {
			if match == Placeholder(i) {
				return value
			}
		}
		w.errs = append(w.errs, diag.Errorf(u.at(strings.Index(u.css, match)), "this substitution has no value").
			WithHint("The template must have run before the page that uses it is written."))
		return match
	})
}
