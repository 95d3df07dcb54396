package jsx

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// These are the rules of runtime/render/html.ts. A seeded test holds the two to the same DOM.
var (
	renamed = map[string]string{
		"className": "class", "htmlFor": "for", "defaultValue": "value", "defaultChecked": "checked",
		"httpEquiv": "http-equiv", "acceptCharset": "accept-charset", "xlinkHref": "href",
	}
	hyphenated = regexp.MustCompile(`^(stroke|fill|clip|stop|font|text|marker|flood|color|dominant|alignment|baseline|letter|word|shape|image|paint|pointer|vector|lighting|writing|unicode|transform|mask)[A-Z]`)
	camelCased = strings.Fields("clipPathUnits markerWidth markerHeight markerUnits textLength maskUnits maskContentUnits")
	capital    = regexp.MustCompile(`[A-Z]`)
	worded     = regexp.MustCompile(`(?i)^(aria-|data-|(draggable|spellcheck|contenteditable|focusable|value)$)`)
	lists      = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^(id|rel|rev|role|for|headers|sandbox|part|ping|blocking|accesskey|accept-charset|autocomplete|controlslist|item(prop|ref|type)|aria-(controls|describedby|details|errormessage|flowto|keyshortcuts|labelledby|owns|relevant))$`)
	})
	booleans   = strings.Fields("hidden disabled required readonly open inert multiple checked selected controls autoplay loop reversed novalidate")
	needsQuote = regexp.MustCompile("[\\s\"'=<>`]|/$")
)

func attributeName(prop string) string {
	if name, ok := renamed[prop]; ok {
		return name
	}
	if hyphenated.MatchString(prop) && !slices.Contains(camelCased, prop) {
		return strings.ToLower(capital.ReplaceAllString(prop, "-$0"))
	}
	return prop
}

// Setter names the library's function that sets a prop of an element, and the name that it
// takes before the value, if any. isText says that the value is no object.
func Setter(tag, prop string, isText bool) (helper, name string) {
	name = attributeName(prop)
	switch {
	case name == "class" && !isText:
		return "className", ""
	case name == "style" && isText:
		return "cssText", ""
	case name == "style":
		return "style", ""
	case prop == "set:html" || prop == "dangerouslySetInnerHTML":
		return "rawHTML", ""
	case name == "value" && tag == "select":
		return "choose", ""
	case name == "value" && (tag == "textarea" || tag == "input" && prop == "value"),
		slices.Contains([]string{"checked", "selected", "indeterminate", "muted"}, prop) && !strings.Contains(tag, "-"):
		return "property", name
	case slices.Contains(booleans, strings.ToLower(name)):
		return "toggle", name
	case lists().MatchString(name) && !isText:
		return "words", name
	case worded.MatchString(name):
		return "worded", name
	}
	return "attribute", name
}

// attributes writes an element's fixed attributes, and adds an operation for each of the others.
// It returns the operations that must follow the children's, and the children.
func (t *template) attributes(loc js.Loc, el js.Element, index int) (last []operation, children []js.Expr) {
	tag, given := t.elements[index].tag, map[string]js.Expr{}
	for _, p := range el.Props {
		prop, _ := js.Text(p.Key)
		if given[prop] = p.ValueOrNil; refusals[prop] != "" {
			t.refuseProp(p.Key.Loc, prop)
		}
	}
	if slices.ContainsFunc(el.Props, func(p js_ast.Property) bool { return p.Kind == js_ast.PropertySpread }) {
		props := slices.Clone(el.Props)
		if len(el.Children) > 0 {
			props = append(props, js.Field("children", t.file.Raw(loc, "null")))
		}
		return []operation{{index, "spread", []js.Expr{js.Object(loc, props...)}}}, el.Children
	}
	children = el.Children
	hides := given["nodisplay"].Data != nil || given["noshow"].Data != nil
	if hides {
		t.operate(index, "style", t.orUndefined(loc, given["style"]), t.orUndefined(loc, given["nodisplay"]), t.orUndefined(loc, given["noshow"]))
	}
	for _, p := range el.Props {
		prop, _ := js.Text(p.Key)
		value := p.ValueOrNil
		_, isFunction := js.AsFunc(value)
		switch _, isString := js.Text(value); {
		case value != given[prop], prop == "key", prop == "nodisplay", prop == "noshow", prop == "style" && hides:
			continue
		case prop == "children":
			if len(children) == 0 {
				children = []js.Expr{value}
			}
			continue
		case strings.HasPrefix(prop, "on") && len(prop) > 2 && !isString:
			t.listen(index, prop, value, isFunction)
			continue
		case prop == "className" && given["class"].Data != nil:
			continue
		case prop == "class" && given["className"].Data != nil:
			value = js.Array(loc, value, given["className"])
		}
		helper, name := Setter(tag, prop, t.IsText(value))
		isInitial := helper == "property" && tag != "textarea" && name != "indeterminate" && name != "muted"
		if (helper == "attribute" || helper == "worded" || helper == "toggle" || isInitial) && t.writeFixed(name, value) {
			continue
		}
		op := operation{index, helper, []js.Expr{value}}
		if name != "" {
			op.args = []js.Expr{js.String(loc, name), value}
		}
		// What a value may be depends on the type, the range and the options.
		if helper == "choose" || helper == "property" && name == "value" {
			last = append(last, op)
		} else {
			t.operations = append(t.operations, op)
		}
	}
	return last, children
}

func (t *template) orUndefined(loc js.Loc, e js.Expr) js.Expr {
	if e.Data == nil {
		return t.file.Raw(loc, "void 0")
	}
	return e
}

var attributeEscaper = strings.NewReplacer("&", "&amp;", `"`, "&quot;", "<", "&lt;", "\r", "&#13;")

// writeFixed writes an attribute into the template, if its value is a literal.
func (t *template) writeFixed(name string, value js.Expr) bool {
	text, ok := js.Text(value)
	switch v := value.Data.(type) {
	case *js_ast.ENumber:
		text, ok = strconv.FormatFloat(v.Value, 'f', -1, 64), true
	case *js_ast.EBoolean:
		ok = true
		if worded.MatchString(name) {
			text = strconv.FormatBool(v.Value)
		} else if !v.Value {
			return true
		}
	}
	switch escaped := attributeEscaper.Replace(text); {
	case !ok:
	case text == "":
		t.markup.WriteString(" " + name)
	case needsQuote.MatchString(text):
		t.markup.WriteString(" " + name + `="` + escaped + `"`)
	default:
		t.markup.WriteString(" " + name + "=" + escaped)
	}
	return ok
}

func (t *template) listen(index int, prop string, handler js.Expr, isFunction bool) {
	event, isExact := strings.CutPrefix(prop, "on:")
	captures := false
	if !isExact {
		event = strings.ToLower(prop[2:])
		if captures = strings.HasSuffix(prop, "Capture") && event != "gotpointercapture" && event != "lostpointercapture"; captures {
			event = strings.TrimSuffix(event, "capture")
		}
		if event == "doubleclick" {
			event = "dblclick"
		}
	}
	args := []js.Expr{js.String(handler.Loc, event), handler}
	if captures {
		args = append(args, t.file.Raw(handler.Loc, "true"))
	}
	t.operate(index, map[bool]string{true: "listen", false: "listenAll"}[isFunction], args...)
}
