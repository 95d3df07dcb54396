package bundle

import (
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

// forStyles returns the options under which a stylesheet finds a package's.
func forStyles(tree *site.Tree) api.BuildOptions {
	options := buildTime(tree)
	options.MainFields, options.Conditions, options.ResolveExtensions = []string{"style", "main"}, []string{"style"}, []string{".css"}
	return options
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
	file, ok := r.resolveFor(&r.style, specifier, from)
	isCode := slices.Contains([]string{".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".tsx", ".json"}, strings.ToLower(path.Ext(file)))
	return file, ok && !isCode
}
