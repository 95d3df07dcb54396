package bundle

import (
	"cmp"
	"encoding/json"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// UseAliases has the resolver follow the config's aliases. Nothing else may be using it.
func (r *Resolver) UseAliases(aliases []site.Alias) { r.aliases = aliases }

func (r *Resolver) byAlias(specifier string) (string, bool) {
	for _, alias := range r.aliases {
		if to, ok := alias.Apply(specifier); ok {
			return to, true
		}
	}
	return specifier, false
}

// Unalias returns the path from the site's root that a specifier or a pattern stands for, by
// the config's aliases or by `paths` in tsconfig.json. It need not lead to a file.
func (r *Resolver) Unalias(specifier string) (string, bool) {
	if to, ok := r.byAlias(specifier); ok {
		return to, strings.HasPrefix(to, "/")
	}
	if targets := r.byPaths(specifier); len(targets) > 0 {
		return targets[0], true
	}
	return "", false
}

// byPaths returns the targets of the longest of tsconfig.json's `paths` that matches. esbuild
// reads those too, but not for a pattern, nor where a target lacks its ./ and there is no baseUrl.
func (r *Resolver) byPaths(specifier string) (targets []string) {
	if strings.HasPrefix(specifier, ".") || strings.HasPrefix(specifier, "/") {
		return nil
	}
	config, longest := r.tsconfig(), -1
	for _, key := range slices.Sorted(maps.Keys(config.paths)) {
		prefix, suffix, hasStar := strings.Cut(key, "*")
		middle, starts := strings.CutPrefix(specifier, prefix)
		middle, ends := strings.CutSuffix(middle, suffix)
		if !starts || !ends || !hasStar && middle != "" || len(prefix) <= longest {
			continue
		}
		longest, targets = len(prefix), nil
		for _, target := range config.paths[key] {
			targets = append(targets, "/"+path.Join(cmp.Or(config.baseURL, config.folder), strings.Replace(target, "*", middle, 1)))
		}
	}
	if folder, _, _ := strings.Cut(specifier, "/"); targets == nil && config.baseURL != "" && r.tree.Exists(path.Join(config.baseURL, folder)) {
		return []string{"/" + path.Join(config.baseURL, specifier)}
	}
	return targets
}

type tsconfig struct {
	paths           map[string][]string
	folder, baseURL string // of the file that has the paths; from the site's root
}

func (r *Resolver) readTSConfig() (config tsconfig) {
	for _, file := range []string{"tsconfig.json", "jsconfig.json"} {
		if r.tree.Has(file) {
			r.extend(&config, file, 0)
			break
		}
	}
	return config
}

// extend adds what a file says. What is wrong with one is for tsc to report.
func (r *Resolver) extend(config *tsconfig, file string, depth int) {
	var given struct {
		Extends         json.RawMessage
		CompilerOptions struct {
			BaseURL *string
			Paths   map[string][]string
		}
	}
	text, _ := r.tree.Text(file)
	if depth > 8 || json.Unmarshal(plainJSON(text), &given) != nil {
		return
	}
	bases := make([]string, 1)
	if json.Unmarshal(given.Extends, &bases[0]) != nil {
		_ = json.Unmarshal(given.Extends, &bases)
	}
	for _, base := range bases {
		if strings.HasPrefix(base, ".") {
			r.extend(config, strings.TrimSuffix(path.Join(path.Dir(file), base), ".json")+".json", depth+1)
		}
	}
	if options := given.CompilerOptions; options.Paths != nil {
		config.paths, config.folder = options.Paths, path.Dir(file)
	}
	if base := given.CompilerOptions.BaseURL; base != nil {
		config.baseURL = path.Join(path.Dir(file), *base)
	}
}

// plainJSON takes the comments and the trailing commas out of JSON.
func plainJSON(text string) (out []byte) {
	lexer := js.NewLexer(parse.NewInputString(text))
	for {
		switch kind, token := lexer.Next(); kind {
		case js.ErrorToken:
			return out
		case js.WhitespaceToken, js.LineTerminatorToken, js.CommentToken, js.CommentLineTerminatorToken:
		case js.CloseBraceToken, js.CloseBracketToken:
			out = append([]byte(strings.TrimSuffix(string(out), ",")), token...)
		default:
			out = append(out, token...)
		}
	}
}

// aliasPlugins has esbuild follow the aliases that it does not know. Those of tsconfig.json
// are only for the site's own code.
func (r *Resolver) aliasPlugins(hasOwnCode bool) []api.Plugin {
	if len(r.aliases) == 0 && (!hasOwnCode || len(r.tsconfig().paths) == 0) {
		return nil
	}
	return []api.Plugin{{Name: "aliases", Setup: func(build api.PluginBuild) {
		type retry struct{}
		build.OnResolve(api.OnResolveOptions{Filter: `^[^./]`}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if args.Kind == api.ResolveEntryPoint || args.PluginData == (retry{}) {
				return api.OnResolveResult{}, nil
			}
			var targets []string
			if to, ok := r.byAlias(args.Path); ok {
				targets = []string{to}
			} else if !strings.Contains(args.ResolveDir, "node_modules") {
				targets = r.byPaths(args.Path)
			}
			for _, target := range targets {
				if strings.HasPrefix(target, "/") {
					target = "." + target
				}
				found := build.Resolve(target, api.ResolveOptions{ResolveDir: r.tree.Root(), Kind: args.Kind, PluginData: retry{}})
				if len(found.Errors) == 0 {
					return api.OnResolveResult{Path: found.Path, Namespace: found.Namespace, Suffix: found.Suffix, External: found.External}, nil
				}
			}
			return api.OnResolveResult{}, nil
		})
	}}}
}
