package astrotest

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"
	"golang.org/x/net/html"
)

// The tools split, inline and minify bundles in their own ways, so a page's are compared by
// what none of that changes: the set of its styles' declarations, and of the words in its
// scripts' strings.

// What each tool adds of its own is left to the tests in a browser.
var (
	routerScript = regexp.MustCompile(`/ClientRouter\.astro_|new Event\("astro:page-load"\)`)
	ownStyle     = regexp.MustCompile(`^@layer astro\.images|^\.astro-route-announcer|@view-transition`)
	fallbackFont = regexp.MustCompile(`@font-face \{[^}]* fallback[^}]*\}`)
	// The strings in Vite's helper for import().
	preloadHelper = []string{
		".css", "error", "fulfilled", "link", "load", "meta[property=csp-nonce]", "modulepreload", "nonce",
		"preload", "rejected", "script", "stylesheet", "u", "Unable to preload CSS for ", "vite:preloadError",
	}
)

// bundles returns a line for each of those in the elements that the tools have generated.
func (r *reader) bundles(root *html.Node, scopes map[string]int) string {
	lines := map[string]bool{}
	for n := range root.Descendants() {
		if !isGenerated(n) || n.Data == "meta" {
			continue
		}
		text := ""
		if n.FirstChild != nil {
			text = n.FirstChild.Data
		}
		if href, ok := attribute(n, "href"); ok {
			text = string(r.read(href))
		} else if src, ok := attribute(n, "src"); ok {
			text = fmt.Sprintf("import %q", src)
		}
		switch {
		case n.Data != "script":
			for _, declaration := range slices.DeleteFunc(r.declarationsIn(text, scopes), ownStyle.MatchString) {
				lines["style "+declaration+"\n"] = true
			}
		case !routerScript.MatchString(text):
			lines["script\n"] = true
			literals := slices.DeleteFunc(r.stringsIn(text), func(literal string) bool { return slices.Contains(preloadHelper, literal) })
			for word := range strings.FieldsSeq(r.rename(strings.Join(literals, " "))) {
				lines["script "+word+"\n"] = true
			}
			delete(lines, "script /\n") // the base, which the helper has too
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(lines)), "")
}

func (r *reader) check(messages []api.Message) {
	for _, m := range messages {
		r.errs = append(r.errs, errors.New(m.Text))
	}
}

// stringsIn returns the string literals of a module and of all that it imports, at once or later.
func (r *reader) stringsIn(code string) (literals []string) {
	hashed := api.Plugin{Name: "hashed", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "^(/|https?:)"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if !hashedURL.MatchString(args.Path) {
				return api.OnResolveResult{External: true}, nil
			}
			return api.OnResolveResult{Path: (&reader{out: r.out}).path(args.Path)}, nil
		})
	}}
	result := api.Build(api.BuildOptions{
		Stdin: &api.StdinOptions{Contents: code, ResolveDir: r.out}, Plugins: []api.Plugin{hashed},
		Bundle: true, Format: api.FormatESModule, MinifySyntax: true, MinifyIdentifiers: true, MinifyWhitespace: true,
	})
	r.check(result.Errors)
	for _, file := range result.OutputFiles {
		tree, err := js.Parse(parse.NewInputBytes(file.Contents), js.Options{})
		if err != nil {
			r.errs = append(r.errs, err)
			continue
		}
		js.Walk(onString(func(literal string) { literals = append(literals, literal) }), tree)
	}
	return literals
}

type onString func(literal string)

func (visit onString) Enter(n js.INode) js.IVisitor {
	switch n := n.(type) {
	case *js.LiteralExpr:
		if n.TokenType == js.StringToken {
			visit(string(n.Data[1 : len(n.Data)-1]))
		}
	case *js.TemplateExpr:
		for _, part := range n.List {
			visit(string(part.Value[1 : len(part.Value)-len("${")]))
		}
		visit(string(n.Tail[1 : len(n.Tail)-1]))
	}
	return visit
}

func (onString) Exit(js.INode) {}

var (
	scopeSelector = regexp.MustCompile(`data-(astro-cid|k)-[\w-]+`)
	scopeFirst    = regexp.MustCompile(`(\[scope\d+\])((?:\[[^]]*\])+)`)
	respell       = strings.NewReplacer("*[", "[", "background: 0 0;", "background:none;", ": ", ":", ", ", ",")
	// Each tool makes up the names of the config's fonts.
	madeUpFamilies = regexp.MustCompile(`^(--[\w-]+|font-family):.*\w(-[0-9a-f]{16}|--[\w-]+)\b.*`)
)

// declarationsIn returns each declaration of a stylesheet after the rules around it, in one spelling.
func (r *reader) declarationsIn(sheet string, scopes map[string]int) (declarations []string) {
	result := api.Transform(sheet, api.TransformOptions{Loader: api.LoaderCSS, MinifySyntax: true, Supported: map[string]bool{"nesting": false, "media-range": false}})
	r.check(result.Errors)
	text := r.rename(fallbackFont.ReplaceAllString(string(result.Code), ""))
	text = scopeSelector.ReplaceAllStringFunc(text, func(name string) string { return fmt.Sprint("scope", scopes[name]) })
	text = respell.Replace(scopeFirst.ReplaceAllString(text, "$2$1"))
	// esbuild ends a line after each selector, brace and declaration, and within a long list.
	var open []string
	pending := ""
	for line := range strings.Lines(text) {
		line = pending + strings.TrimSpace(line)
		pending = ""
		switch {
		case line == "}":
			open = open[:len(open)-1]
		case strings.HasSuffix(line, "{"):
			open = append(open, line)
		case strings.HasSuffix(line, ";"):
			line = madeUpFamilies.ReplaceAllString(line, "$1")
			declarations = append(declarations, strings.Join(append(open, line), " "))
		case line != "":
			pending = line + " "
		}
	}
	return declarations
}
