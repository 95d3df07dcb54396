package link

import "encoding/json"

// A node is a definition or an action of the script.
type node struct {
	role role
	text []piece
	// A literal has fields between its text and its end.
	fields []field
	end    string
	// A function that gets properties has these around its text: Object.assign(text,{fields})
	prefix, infix string
	isList        bool
	// class is the same for all the nodes that come from one place in the source. It
	// is nil for data.
	class any

	method      []piece // a function in the syntax of a method, after its key
	modifiers   string  // and before it
	quiet       []piece // a concise arrow whose value is dropped
	body        []piece // the statements of a function that can stand in place of its call
	runs        bool    // defining it runs code, which may reach anything that it refers to
	declares    *node   // the variable that a step's first word is
	calls       *node   // the function that a step only calls
	chunk       *chunk  // that it loads
	finishes    *node   // the definition that a repair is for
	result      *node   // the variable that a repeated operation sets
	repeats     place   // of such an operation
	assigns     *node   // the variable that a delayed definition sets
	time        int     // of a step, or of the first step that can touch an object
	onlyFetches bool    // a step that does nothing but set its result
	isCall      bool    // a constant that was such an operation
	isElement   bool
	building    bool

	users      []*node // one entry for each reference to it
	deferred   bool    // some reference is from code that runs later, or more than once
	block      *block
	shared     bool // it lives in the table through which blocks reach each other
	index      int  // its place there, or in the order of steps
	name       string
	serial     int
	declaredBy *node // the step that declares a variable in place
}

type role int

const (
	constant role = iota
	variable
	repair // closes a cycle among definitions
	listen
	perform
	removed
)

type field struct {
	key   []piece // empty in a list
	plain string  // the key, if JSON could hold it
	value []piece
	whole bool // an accessor, whose value has its key in it
}

// A piece is text, a hole for a value that may differ between rows and pages, a
// reference, or an import. One field is set.
type piece struct {
	text   string
	hole   json.RawMessage
	ref    *node
	lazy   bool // the reference is followed later, and not when its node is defined
	export *packageExport
}

func text(s string) []piece { return []piece{{text: s}} }

// join concatenates strings and lists of pieces.
func join(parts ...any) []piece {
	var out []piece
	for _, part := range parts {
		if s, ok := part.(string); ok {
			out = append(out, piece{text: s})
		} else {
			out = append(out, part.([]piece)...)
		}
	}
	return out
}

func hole(v any) []piece {
	data, _ := json.Marshal(v) // strings and numbers only
	return []piece{{hole: data}}
}

// eachPiece visits a node's pieces in order.
func (n *node) eachPiece(visit func(piece)) {
	if n.assigns != nil {
		visit(piece{ref: n.assigns, lazy: true})
	}
	each := func(list []piece) {
		for _, p := range list {
			visit(p)
		}
	}
	each(n.text)
	for _, f := range n.fields {
		each(f.key)
		each(f.value)
	}
}

func (n *node) eachRef(visit func(to *node, lazy bool)) {
	n.eachPiece(func(p piece) {
		if p.ref != nil {
			visit(p.ref, p.lazy)
		}
	})
}

// isInline reports whether a definition is written at its only use.
func (n *node) isInline() bool {
	return n.role == constant && len(n.users) == 1 && !n.deferred && !n.shared && n.users[0].block == n.block && n.users[0] != n
}

// A chunk is a module of the site that the script imports on demand.
type chunk struct {
	namespace *node
	steps     []*node
	effects   []int // packages that are imported for their effects
	block     *block
}

// graph is a page's script before it is put in order.
type graph struct {
	nodes    []*node
	steps    []*node
	chunks   []*chunk
	effects  []int // packages that are imported for their effects
	packages []int // all of them, in the order in which they run
	awaits   bool  // some step does
	short    map[string]string
	reasons  []Reason
	warnings []error
}
