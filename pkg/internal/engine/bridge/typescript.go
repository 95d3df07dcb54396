package bridge

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Typed is implemented by a type whose JSON does not follow from its fields. of returns the
// TypeScript type of a Go value.
type Typed interface {
	TypeScript(of func(any) string) string
}

// Declarations returns the TypeScript types of the calls, as the namespace Bridge.
//
// They follow encoding/json. So each field of an argument is optional, and a slice, a map or
// a pointer in an answer may be null. The tag `ts:"nonnull"` says that a field never is; any
// other value of that tag is the field's type.
func (t *Table[T, S]) Declarations() (string, error) {
	w := &writer{named: map[string]declaration{}}
	var out strings.Builder
	out.WriteString("declare namespace Bridge {\n  interface Calls {\n")
	for _, name := range slices.Sorted(maps.Keys(t.calls)) {
		call := t.calls[name]
		fmt.Fprintf(&out, "    /** Depends on %s. */\n", call.depends.describe())
		fmt.Fprintf(&out, "    %q: { in: %s; out: %s };\n", name, w.typeOf(call.in, argument), w.typeOf(call.out, answer))
	}
	out.WriteString("  }\n\n  type DependencyKind =")
	for _, name := range slices.Sorted(maps.Keys(t.places)) {
		fmt.Fprintf(&out, "\n    | %q", name)
	}
	out.WriteString(";\n")
	for _, name := range slices.Sorted(maps.Keys(w.named)) {
		d := w.named[name]
		fmt.Fprintf(&out, "\n  /** %s */\n  %s\n", d.from, d.text)
	}
	return out.String() + "}\n", errors.Join(w.errs...)
}

func (d Depends[S]) describe() string {
	if len(d.kinds) == 0 {
		return "the inputs alone"
	}
	var names []string
	for _, kind := range d.kinds {
		names = append(names, kind.Name)
	}
	slices.Sort(names)
	return strings.Join(names, ", ")
}

// direction is the way in which a value crosses.
type direction bool

const argument, answer direction = true, false

type writer struct {
	named map[string]declaration
	errs  []error
}

type declaration struct {
	from reflect.Type
	text string
}

func (w *writer) typeOf(t reflect.Type, way direction) string {
	text := w.nonNull(t, way)
	if kind := t.Kind(); way == answer && text != "unknown" && (kind == reflect.Pointer || !is[Typed](t) && (kind == reflect.Slice || kind == reflect.Map)) {
		return text + " | null"
	}
	return text
}

func is[Interface any](t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[Interface]())
}

func (w *writer) nonNull(t reflect.Type, way direction) string {
	switch {
	case t == reflect.TypeFor[None]():
		return "void"
	case is[Typed](t):
		return w.declare(t, way, func(name string) string {
			of := func(value any) string { return w.typeOf(reflect.TypeOf(value), way) }
			return fmt.Sprintf("type %s = %s;", name, reflect.New(t).Interface().(Typed).TypeScript(of))
		})
	case way == answer && is[encoding.TextMarshaler](t), way == argument && is[encoding.TextUnmarshaler](t):
		return "string"
	case way == answer && is[json.Marshaler](t), way == argument && is[json.Unmarshaler](t):
		return "unknown"
	}
	switch t.Kind() {
	case reflect.Bool:
		return "boolean"
	case reflect.String:
		return "string"
	case reflect.Interface:
		return "unknown"
	case reflect.Pointer:
		return w.nonNull(t.Elem(), way)
	case reflect.Array:
		return "[" + strings.Join(slices.Repeat([]string{w.typeOf(t.Elem(), way)}, t.Len()), ", ") + "]"
	case reflect.Map:
		if way == argument {
			return "Record<string, " + w.typeOf(t.Elem(), way) + " | undefined>" // JSON leaves that out
		}
		return "Record<string, " + w.typeOf(t.Elem(), way) + ">"
	case reflect.Slice:
		return w.list(t.Elem(), way)
	case reflect.Struct:
		if t.Name() == "" || strings.Contains(t.Name(), "[") {
			return "{ " + strings.Join(w.fields(t, way), "; ") + " }"
		}
		return w.declare(t, way, func(name string) string {
			return fmt.Sprintf("interface %s {\n    %s;\n  }", name, strings.Join(w.fields(t, way), ";\n    "))
		})
	}
	if zero := reflect.Zero(t); !zero.CanInt() && !zero.CanUint() && !zero.CanFloat() {
		w.errs = append(w.errs, fmt.Errorf("%s has no JSON", t))
	}
	return "number"
}

func (w *writer) list(item reflect.Type, way direction) string {
	if item.Kind() == reflect.Uint8 {
		return "string" // in base64
	}
	text := w.typeOf(item, way)
	if strings.HasSuffix(text, " | null") {
		text = "(" + text + ")"
	}
	return text + "[]"
}

// declare returns the name of a type, and has its declaration written once.
func (w *writer) declare(t reflect.Type, way direction, write func(name string) string) string {
	name := strings.ToUpper(t.Name()[:1]) + t.Name()[1:]
	if way == argument {
		name += "In"
	}
	if known, ok := w.named[name]; !ok {
		w.named[name] = declaration{from: t} // it may refer to itself
		w.named[name] = declaration{from: t, text: write(name)}
	} else if known.from != t {
		w.errs = append(w.errs, fmt.Errorf("%s and %s would both be named %s", known.from, t, name))
	}
	return name
}

func (w *writer) fields(t reflect.Type, way direction) (lines []string) {
	for _, field := range reflect.VisibleFields(t) {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous || !field.IsExported() || name == "-" {
			continue
		}
		if name == "" {
			name = field.Name
			if way == argument { // which is read without regard to case
				name = lowerCamel(name)
			}
		}
		isOmitted := way == answer && strings.Contains(options, "omit")
		text := field.Tag.Get("ts")
		if text == "nonnull" || text == "" && isOmitted {
			text = w.nonNull(field.Type, way)
		} else if text == "" {
			text = w.typeOf(field.Type, way)
		}
		if way == argument || isOmitted {
			name += "?"
		}
		lines = append(lines, name+": "+text)
	}
	return lines
}

func lowerCamel(name string) string {
	if name == strings.ToUpper(name) {
		return strings.ToLower(name)
	}
	return strings.ToLower(name[:1]) + name[1:]
}
