package bundle

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// forNode returns the options under which a build tool's imports are found: Node's own.
func forNode(tree *site.Tree) api.BuildOptions {
	options := buildTime(tree)
	options.MainFields, options.Conditions = []string{"main", "module"}, []string{"node"}
	options.ResolveExtensions = []string{".js", ".cjs", ".mjs", ".json", ".ts", ".tsx", ".jsx", ".node"}
	return options
}

// forStyles returns the rules by which a stylesheet finds a package's. What the package
// exports under a condition comes first, and then its "style".
func forStyles(condition string) platform {
	return platform{kind: api.ResolveCSSImportRule, options: func(tree *site.Tree) api.BuildOptions {
		options := buildTime(tree)
		options.MainFields, options.Conditions = []string{condition, "style", "main"}, []string{condition, "style"}
		options.ResolveExtensions = []string{".css"}
		return options
	}}
}

// ResolveForNode is Resolve by Node's rules for an import, or for a call of require.
func (r *Resolver) ResolveForNode(specifier, from string, isRequire bool) (string, bool) {
	first, second := &r.nodeImport, &r.nodeRequire
	if isRequire {
		first, second = second, first
	}
	if file, ok := r.resolveFor(first, specifier, from); ok {
		return file, true
	}
	return r.resolveFor(second, specifier, from)
}

// ResolveSheet is Resolve for an @import. A package's "style" export comes first, and its
// JavaScript is never the answer.
func (r *Resolver) ResolveSheet(specifier, from string) (string, bool) {
	return r.ResolveSheetIn("", specifier, from)
}

// ResolveSheetIn is ResolveSheet for a stylesheet in one of style.Languages.
func (r *Resolver) ResolveSheetIn(lang, specifier, from string) (string, bool) {
	rules := map[string]*platform{"scss": &r.sass, "sass": &r.sass, "less": &r.less, "styl": &r.stylus, "stylus": &r.stylus}[lang]
	file, ok := r.resolveFor(cmp.Or(rules, &r.style), specifier, from)
	if !ok { // a package may export its sheets for "import" alone
		file, ok = r.Resolve(specifier, from)
	}
	isCode := slices.Contains([]string{".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".tsx", ".json"}, strings.ToLower(path.Ext(file)))
	return file, ok && !isCode
}
