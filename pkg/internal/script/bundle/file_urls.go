package bundle

import (
	"encoding/json"
	"errors"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Publisher puts into the output the files that code names in new URL(path, import.meta.url).
type Publisher struct {
	Tree     *site.Tree
	Resolver *Resolver
	Base     string
	Env      map[string]any
	Assets   []string // see IsAsset
	// CSS, unless nil, returns a file's CSS with its imports, if it is a stylesheet.
	CSS  func(file string) (css string, isSheet bool, err error)
	Copy func(file string) (url string, err error)
	Emit func(name, source string, data []byte) (url string, err error)

	workers []string // those that are being bundled
}

// Named is a file that a compile.FileURL may mean.
type Named struct {
	File string // it need not exist
	URL  string // in place of File, for a path that is an address on the site
	Call *compile.FileURL
}

var sourceFile = regexp.MustCompile(`\.([cm]?[jt]s|[jt]sx|astro|pc|mdx?)$`)

// Find returns the files that a call in a module may mean, by their paths as it would write them.
func (p Publisher) Find(call *compile.FileURL, from string) map[string]Named {
	written := call.Parts[0]
	if !call.IsFixed() {
		return p.match(call, from)
	}
	name, err := url.PathUnescape(written)
	if err != nil {
		name = written
	}
	named := Named{File: path.Join(path.Dir(from), name), Call: call}
	switch rooted := strings.HasPrefix(name, "/"); {
	case rooted && p.Tree.Has("public"+name):
		named.URL = p.Base + written[1:]
	case rooted && p.Tree.Has(path.Join(".", name)):
		named.File = path.Join(".", name)
	case rooted:
		named.URL = written
	case !p.Tree.Has(named.File) && (call.Worker || !strings.HasPrefix(name, ".")):
		if file, ok := p.Resolver.Resolve(name, from); ok { // in a package, or by an alias
			named.File = file
		}
	}
	return map[string]Named{written: named}
}

// match finds the files for a computed path. Each computed part stays within one name, and
// a source file matches only if the path spells out its ending.
func (p Publisher) match(call *compile.FileURL, from string) map[string]Named {
	found := map[string]Named{}
	dir, _ := path.Split(call.Parts[0])
	folder := path.Join(path.Dir(from), dir)
	if strings.HasPrefix(dir, "/") {
		folder = path.Join("public", dir)
	}
	quoted := make([]string, len(call.Parts))
	for i, part := range call.Parts {
		quoted[i] = regexp.QuoteMeta(part)
	}
	pattern := regexp.MustCompile("^" + strings.Join(quoted, "[^/]*") + "$")
	depth := strings.Count(strings.Join(call.Parts, "")[len(dir):], "/")
	files, _ := p.Tree.List(folder, func(inner string) bool { // a folder that cannot be listed has no match
		rest, _ := filepath.Rel(folder, inner)
		return inner != folder && strings.Count(filepath.ToSlash(rest), "/") >= depth || path.Base(inner) == "node_modules"
	})
	for _, file := range files {
		rest, _ := filepath.Rel(folder, file)
		rest = filepath.ToSlash(rest)
		isHidden := strings.Contains("/"+rest, "/.") || sourceFile.MatchString(file) && path.Ext(call.Parts[len(call.Parts)-1]) == ""
		if file == from || isHidden || !pattern.MatchString(dir+rest) {
			continue
		}
		named := Named{File: file, Call: call}
		if strings.HasPrefix(dir, "/") {
			named.URL = p.Base + (&url.URL{Path: dir[1:] + rest}).EscapedPath()
		}
		found[dir+rest] = named
	}
	return found
}

// Publish stages a file, and returns its address. A worker is bundled, and so is a file in
// a language that browsers do not run.
func (p Publisher) Publish(n Named) (string, error) {
	switch {
	case n.URL != "":
		return n.URL, nil
	case !p.Tree.Has(n.File):
		return "", diag.Errorf(n.Call.Position, "this URL is for the browser, but %s is no file", n.File).
			WithHint("Name one file, with a path that starts at this file's folder, as in new URL(`./photos/${name}.jpg`, import.meta.url).")
	case strings.HasPrefix(path.Base(n.File), ".env"):
		return "", diag.Errorf(n.Call.Position, "this URL is for the browser, and would publish %s", n.File).WithHint("Read its variables from import.meta.env.")
	case n.Call.Worker || media.NeedsCompiling(n.File):
		url, _, err := p.Worker(n.File)
		return url, err
	}
	return p.Copy(n.File)
}

// Addresses returns what a call's import gives, as JSON: one address, or an object of them.
func Addresses(call *compile.FileURL, files map[string]Named, address func(written string, n Named) (string, error)) (string, error) {
	addresses := map[string]string{}
	var errs []error
	for written, named := range files {
		url, err := address(written, named)
		addresses[written], errs = url, append(errs, err)
	}
	var value any = addresses
	if call.IsFixed() {
		value = addresses[call.Parts[0]]
	}
	encoded, _ := json.Marshal(value) // strings
	return string(encoded), errors.Join(errs...)
}

// rewriter gives the code of one bundle the addresses of the files that it names.
type rewriter struct {
	Publisher
	lenient bool // it leaves a URL alone that would be an error
	mu      sync.Mutex
	errs    []error
}

// rewrite takes code that stands in a file. name tells its language.
func (r *rewriter) rewrite(file, name, code string, origin func(int) diag.Position) string {
	return compile.RewriteFileURLs(name, code, origin, func(call *compile.FileURL) string {
		files := r.Find(call, file)
		// What is no file may be an address beside the bundle, or be for a package's use in Node.
		if named := files[call.Parts[0]]; call.IsFixed() && named.URL == "" && !r.Tree.Has(named.File) &&
			(path.Ext(named.File) == "" || strings.Contains("/"+file, "/node_modules/") || r.Tree.Has(path.Join("public/_k", call.Parts[0]))) {
			return ""
		}
		addresses, err := Addresses(call, files, func(_ string, n Named) (string, error) { return r.Publish(n) })
		if err != nil && r.lenient {
			return ""
		}
		r.mu.Lock()
		defer r.mu.Unlock()
		r.errs = append(r.errs, err)
		return addresses
	})
}

func (r *rewriter) plugin() api.Plugin {
	return api.Plugin{Name: "file URLs", Setup: func(build api.PluginBuild) {
		build.OnLoad(api.OnLoadOptions{Filter: `\.(m?[jt]s|[jt]sx)$`, Namespace: "file"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			data, _ := os.ReadFile(args.Path) // esbuild reports one that cannot be read
			file := r.Tree.Rel(args.Path)
			if code := r.rewrite(file, file, string(data), nil); code != string(data) {
				return api.OnLoadResult{Contents: &code, Loader: api.LoaderDefault}, nil
			}
			return api.OnLoadResult{}, nil
		})
	}}
}

// Worker bundles and stages a web worker, and returns its address and the files that it is made from.
func (p Publisher) Worker(file string) (url string, inputs []string, err error) {
	if slices.Contains(p.workers, file) {
		return "", nil, diag.Errorf(diag.Position{File: file}, "this worker names its own file, whose address depends on its content").
			WithHint("In a worker, its own address is location.href.")
	}
	p.workers = append(slices.Clip(p.workers), file)
	script, inputs, err := p.bundleWorker(file)
	if err != nil {
		return "", nil, err
	}
	url, err = p.Emit(strings.TrimSuffix(path.Base(file), path.Ext(file))+".js", file, script)
	return url, inputs, err
}
