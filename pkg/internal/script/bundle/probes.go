package bundle

import (
	"regexp"
	"strings"
)

// Many packages do nothing, or something else, where they find no browser. The runtime is
// told when one looks, so that the statement can run in a browser instead.
//
//	typeof document === "undefined"    typeof $$peek.document === "undefined"
//	localStorage.getItem(key)          $$need.localStorage.getItem(key)
//
// Both give the global if there is one. If not, $$peek gives undefined and $$need throws.

var probedGlobals = strings.Fields(`window document navigator location history customElements HTMLElement Element
	localStorage sessionStorage indexedDB matchMedia addEventListener requestAnimationFrame`)

func defineProbes(define map[string]string) {
	for _, name := range probedGlobals {
		define[name], define["globalThis."+name] = "$$need."+name, "$$peek."+name
	}
}

var typeofProbe = regexp.MustCompile(`typeof \$\$need(\.\w+)([^\w.\[(?]|\?[^.])`)

func withProbes(bundled string) string {
	return typeofProbe.ReplaceAllString(bundled, "typeof $$$$peek$1$2")
}
