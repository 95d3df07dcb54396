package compile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// browserGlobal matches the globals that a browser has and the build does not. Any
// other unknown name is taken for a typing mistake.
var browserGlobal = regexp.MustCompile(`^(?:` + strings.Join(strings.Fields(`
	window self top parent opener frames document navigator location history screen visualViewport navigation
	localStorage sessionStorage indexedDB caches cookieStore customElements speechSynthesis scheduler
	alert confirm prompt print open close focus blur postMessage getSelection getComputedStyle matchMedia
	(?:add|remove)EventListener dispatchEvent (?:request|cancel)(?:AnimationFrame|IdleCallback)
	scroll(?:To|By|X|Y)? page[XY]Offset (?:inner|outer)(?:Width|Height) devicePixelRatio isSecureContext origin
	createImageBitmap on(?:load|resize|scroll|hashchange|popstate|message|keydown|keyup|beforeunload|storage)
	(?:HTML|SVG|MathML)\w*Element \w*Event \w+Observer CSS\w* DOM(?:Parser|Rect|Matrix|Point|TokenList) RTC\w+
	Window Document DocumentFragment Element Node NodeFilter NodeList Text Comment Range Selection ShadowRoot
	Image ImageData Audio AudioContext Option Path2D OffscreenCanvas FontFace Animation KeyframeEffect
	FileReader URL\.createObjectURL DataTransfer ClipboardItem Notification MediaRecorder SpeechSynthesisUtterance
	XMLHttpRequest XMLSerializer WebSocket EventSource Worker SharedWorker BroadcastChannel MessageChannel
`), "|") + `)$`)

// IsBrowserGlobal reports whether only a browser has a global of that name.
func IsBrowserGlobal(name string) bool { return browserGlobal.MatchString(name) }

// globalName returns the global that e names, as `x` or `globalThis.x`, or "".
func (m *Module) globalName(e js.Expr) string {
	name := m.file.Global(e)
	if target, key, _, ok := js.Member(e); ok && m.file.Global(target) == "globalThis" {
		name, _ = js.Text(key)
	}
	return name
}

// browserName returns the browser's global that e names, or "".
func (m *Module) browserName(e js.Expr) string {
	name := m.globalName(e)
	if name == "" || !IsBrowserGlobal(name) {
		return ""
	}
	return name
}

// iterates reports whether a call is of an array method that runs its callback
// at once.
func iterates(call *js_ast.ECall) bool {
	dot, ok := call.Target.Data.(*js_ast.EDot)
	return ok && slices.Contains([]string{
		"map", "flatMap", "forEach", "filter", "find", "findIndex", "findLast", "findLastIndex",
		"some", "every", "reduce", "sort", "toSorted", "from",
	}, dot.Name)
}
