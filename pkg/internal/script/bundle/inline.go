package bundle

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Inline is a script for the browser that stands in a component's file.
type Inline struct {
	File, Name string // Name is File, "#" and a number
	Code       string
	Offset     int
	Tagged     bool // a component writes its <script>, which lacks only the type and the src
	IsFile     bool // it is the file that a <script src> names, and not code in File

	// Inlines sets the rest.
	JS, CSS []byte
	Alone   bool     // it imports no chunk, so it can go into the page
	Eager   []string // the chunks that load with it
	Inputs  []string // the files that it is made from
}

const inlineNamespace = "inline"

// Inlines bundles all of a site's scripts together, so that a module which two of them
// import runs once. It returns the chunks that they share or load later. If a plugin's
// error has a string as its Detail, that is the hint.
func Inlines(p Publisher, scripts []*Inline, plugins []api.Plugin) ([]Chunk, error) {
	tree, env, urls := p.Tree, p.Env, &rewriter{Publisher: p}
	options := forSite(tree, env)
	options.Splitting, options.ChunkNames = true, "chunk.[hash]"
	byName := map[string]*Inline{}
	for i, script := range scripts {
		byName[script.Name] = script
		options.EntryPointsAdvanced = append(options.EntryPointsAdvanced, api.EntryPoint{InputPath: script.entry(), OutputPath: strconv.Itoa(i)})
	}
	options.Plugins = slices.Concat([]api.Plugin{inlinePlugin(urls, byName)}, plugins, []api.Plugin{filePlugin(p), urls.plugin()}, p.Resolver.aliasPlugins(true), options.Plugins)
	result := api.Build(options)
	errs := urls.errs
	for _, message := range result.Errors {
		hint := "A <script> is bundled for the browser: it can import JavaScript, TypeScript, JSON, CSS and packages, and other files with ?url or ?raw."
		if own, ok := message.Detail.(string); ok {
			hint = own
		}
		errs = append(errs, diagnostics([]api.Message{message}, hint, func(at *api.Location) diag.Position {
			if at == nil {
				return diag.Position{}
			}
			return byName[strings.TrimPrefix(at.File, inlineNamespace+":")].position(tree, at)
		}))
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return distribute(tree, scripts, result)
}

// entry returns what esbuild calls the script.
func (s *Inline) entry() string {
	if s.IsFile {
		return s.File
	}
	return inlineNamespace + ":" + s.Name
}

func (s *Inline) position(tree *site.Tree, at *api.Location) diag.Position {
	if s == nil {
		return diag.Position{}
	}
	text, _ := tree.Text(s.File) // it was read a moment ago
	offset := s.Offset + at.Column
	for _, line := range strings.SplitAfter(s.Code, "\n")[:min(at.Line-1, strings.Count(s.Code, "\n"))] {
		offset += len(line)
	}
	return diag.At(s.File, text, min(offset, len(text)))
}

func inlinePlugin(urls *rewriter, scripts map[string]*Inline) api.Plugin {
	tree := urls.Tree
	return api.Plugin{Name: inlineNamespace, Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "^" + inlineNamespace + ":"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			return api.OnResolveResult{Path: strings.TrimPrefix(args.Path, inlineNamespace+":"), Namespace: inlineNamespace}, nil
		})
		build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: inlineNamespace}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			script := scripts[args.Path]
			if script == nil {
				return api.OnLoadResult{}, nil
			}
			code := urls.rewrite(script.File, script.Name+".ts", script.Code, func(offset int) diag.Position {
				text, _ := tree.Text(script.File) // it was read a moment ago
				return diag.At(script.File, text, min(script.Offset+offset, len(text)))
			})
			// An export makes it a module, whose variables are its own.
			return api.OnLoadResult{Contents: new(code + "\nexport {}"), Loader: api.LoaderTS, ResolveDir: filepath.Dir(tree.Abs(script.File))}, nil
		})
	}}
}

// filePlugin handles the files that are not code: those in url(), those imported with
// a query or as assets, and those in public.
func filePlugin(p Publisher) api.Plugin {
	const namespace = "imported"
	tree := p.Tree
	return api.Plugin{Name: "files", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			name, query, _ := strings.Cut(args.Path, "?")
			inCSS := args.Kind == api.ResolveCSSURLToken
			way := WayOf(query)
			if query == "" && IsAsset(name, p.Assets) {
				way = AsURL
			}
			switch {
			case strings.HasPrefix(name, "/") && (inCSS || tree.Has("public"+name)):
				return api.OnResolveResult{External: true}, nil
			case args.PluginData != nil || !inCSS && way == "":
				return api.OnResolveResult{}, nil
			}
			found := build.Resolve(name, api.ResolveOptions{ResolveDir: args.ResolveDir, Kind: args.Kind, PluginData: true})
			if found.Path == "" || found.External {
				return api.OnResolveResult{}, nil
			}
			file := tree.Rel(found.Path)
			if !inCSS {
				return api.OnResolveResult{Path: file, Namespace: namespace, Suffix: "?" + way}, nil
			}
			url, err := p.Copy(file)
			return api.OnResolveResult{Path: url + found.Suffix, External: true}, err
		})
		build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: namespace}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			made, err := p.Import(args.Path, args.Suffix[1:])
			if made.Code != "" {
				return api.OnLoadResult{Contents: &made.Code}, err
			}
			return api.OnLoadResult{Contents: &made.Text, Loader: api.LoaderText}, err
		})
	}}
}

// distribute gives each script its files, and returns the rest.
func distribute(tree *site.Tree, scripts []*Inline, result api.BuildResult) (chunks []Chunk, err error) {
	var meta account
	if err := json.Unmarshal([]byte(result.Metafile), &meta); err != nil {
		return nil, fmt.Errorf("reading esbuild's account of the scripts: %w", err)
	}
	var all []byte
	for _, file := range result.OutputFiles {
		name, data := filepath.Base(file.Path), bytes.TrimSuffix(bytes.TrimSpace(file.Contents), []byte(";"))
		all = append(all, data...)
		switch i, err := strconv.Atoi(strings.TrimSuffix(name, path.Ext(name))); {
		case err != nil && path.Ext(name) == ".js":
			chunks = append(chunks, Chunk{Name: name, Data: data})
		case err != nil: // the CSS of a lazy chunk, which its script has too
		case path.Ext(name) == ".css":
			scripts[i].CSS = data
		default:
			s := scripts[i]
			s.JS, s.Eager = data, slices.Sorted(maps.Keys(meta.eager(name)))
			s.Alone = !slices.ContainsFunc(meta.Outputs["out/"+name].Imports, func(i imported) bool { return !i.External })
			s.Inputs = meta.inputs(tree, s.entry())
			if s.IsFile {
				s.Inputs = append(s.Inputs, s.File)
			}
		}
	}
	var files []string
	for _, s := range scripts {
		files = append(files, s.Inputs...)
		err = errors.Join(err, privateNames(tree, s.File, s.Offset, s.Code, all))
	}
	slices.Sort(files)
	return chunks, errors.Join(err, privateNamesIn(tree, slices.Compact(files), all))
}
