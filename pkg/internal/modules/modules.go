// Package modules holds the TypeScript that Kastro embeds: the runtime that the
// render form calls, the kastro/* modules, and their types. It maps a specifier to
// one of those modules, or to one in an extension's Set, and hands out their text.
package modules

import (
	"embed"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
)

//go:embed runtime kastro types
var files embed.FS

// Prefix starts the file name of every module here, and of no file in a site.
const Prefix = "kastro:"

// Browser is the module that has kastro/dom's functions for the browser.
const Browser = "kastro:browser"

// Layout is the layout of a Markdown page in a site that has none.
const Layout = "kastro:layout"

// Transforms is the module that runs the config's transforms.
const Transforms = "kastro:transforms"

// Module is one of Kastro's own modules.
type Module struct {
	// File and Source are set if it is compiled like a site's code. Otherwise the
	// runtime provides it, with these Exports.
	File, Source string
	Exports      []string
	BuildOnly    bool // none of its Source is meant for a browser
}

// Tags are the elements that kastro/dom has a function for.
func Tags() []string {
	return strings.Fields(`a abbr address area article aside audio b base bdi bdo blockquote body br button canvas caption
		cite code col colgroup data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption figure footer
		form h1 h2 h3 h4 h5 h6 head header hgroup hr html i iframe img input ins kbd label legend li link main map mark menu
		meta meter nav noscript object ol optgroup option output p picture pre progress q rp rt ruby s samp script search
		section select slot small source span strong style sub summary sup table tbody td template textarea tfoot th thead
		time title tr track u ul var video wbr svg circle ellipse g line path polygon polyline rect use`)
}

// Names returns the modules that a site may import.
func Names() []string {
	return []string{"kastro/card", "kastro/components", "kastro/content", "kastro/context", "kastro/css", "kastro/dom", "kastro/feed", "kastro/html", "kastro/i18n", "kastro/site", "kastro/state"}
}

// Canonical returns the name of the module that a specifier means, or "". Code
// written for the original Kastro knows the modules by other names.
func (c Catalog) Canonical(specifier string) string {
	if _, entry, ok := c.lookUp(specifier); ok && !entry.Private || slices.Contains(Names(), specifier) {
		return specifier
	}
	for _, prefix := range []string{"@kimlikdao/lib/", "@kimlikdao/"} {
		if rest, ok := strings.CutPrefix(specifier, prefix); ok {
			return Original(rest)
		}
	}
	// The newer names under /lib/ give way to a site's own files, which the graph knows of.
	if rest, ok := strings.CutPrefix(specifier, "/lib/"); ok && !newerNames.MatchString(rest) {
		return Original(rest)
	}
	return ""
}

var newerNames = regexp.MustCompile(`^kastro/(dom|Image|StyleSheet)\b`)

// Original returns the module for a path in the original Kastro's library, or "".
func Original(name string) string {
	switch name = strings.TrimSuffix(name, path.Ext(name)); name {
	case "util/dom", "kastro/dom", "util/i18n":
		return "kastro/" + path.Base(name)
	case "kastro/image", "kastro/Image":
		return Prefix + "Image"
	case "kastro/stylesheet", "kastro/StyleSheet":
		return "kastro/css"
	case "kastro/Switch", "kastro/KeyedSwitch", "kastro/Router":
		return Prefix + path.Base(name)
	}
	return ""
}

// Find returns a module by its canonical name.
func (c Catalog) Find(name string) (Module, bool) {
	source := func(file string) (Module, bool) {
		text, err := files.ReadFile("kastro/" + file)
		return Module{File: Prefix + file, Source: string(text)}, err == nil
	}
	switch name {
	case "kastro/dom":
		return Module{Exports: append(Tags(), strings.Fields(
			"default byId show hide showById hideById text bindDropdown run schedule i18n Lang GEN")...)}, true
	case "kastro/i18n":
		return Module{Exports: []string{"default", "LangCode", "i18n", "localize", "translations"}}, true
	case "kastro/css":
		return Module{Exports: []string{"default", "css"}}, true
	case "kastro/content":
		return Module{Exports: []string{"getCollection", "getEntry", "render", "defineCollection"}}, true
	case "kastro/feed":
		return Module{Exports: []string{"rss", "atom"}}, true
	case "kastro/site":
		return Module{Exports: []string{"default"}}, true
	case Layout:
		return source("layout.tsx")
	case "kastro:internal":
		return Module{Exports: []string{"Gate", "Image", "drawing", "keyOf"}}, true
	case "kastro/components":
		return source("components.tsx")
	case Browser:
		return source("browser.ts")
	case "kastro:Switch", "kastro:KeyedSwitch", "kastro:Router", "kastro:Image":
		text := fmt.Sprintf(`export { %s, %[1]s as default } from "kastro/components"`, strings.TrimPrefix(name, Prefix))
		if name == "kastro:Image" {
			text += `; export const url = (id) => "url(#" + id + ")"`
		}
		return Module{File: name + ".js", Source: text}, true
	}
	return c.findInSets(name)
}

// Declarations returns the .d.ts files that a site gets, by name.
func Declarations() (map[string]string, error) {
	entries, err := files.ReadDir("types")
	texts := map[string]string{}
	for _, entry := range entries {
		text, err := files.ReadFile("types/" + entry.Name())
		if err != nil {
			return nil, err
		}
		texts[entry.Name()] = string(text)
	}
	delete(texts, "internal.d.ts")
	return texts, err
}

// IsOwn reports whether a file name is that of a module here.
func IsOwn(file string) bool { return strings.HasPrefix(file, Prefix) }
