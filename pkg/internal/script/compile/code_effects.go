package compile

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Changes is what code may do to objects that it does not reach by a fixed path, such as
// its parameters.
type Changes struct {
	Keys  []string // the properties that it assigns
	Lists bool     // it calls a method that changes an array, a Map, a Set or a Date
	Any   bool
}

var (
	listMutators   = strings.Fields("push pop shift unshift splice sort reverse fill copyWithin set add delete clear")
	objectLocks    = strings.Fields("freeze seal preventExtensions")
	objectMutators = append(strings.Fields("assign defineProperty defineProperties setPrototypeOf"), objectLocks...)
)

// Changes returns what the code may change.
func (c *Code) Changes() (changes Changes) {
	changes.Any = c.reflects || slices.Contains(c.Globals, "Reflect")
	for _, op := range c.Flow.Ops {
		switch op.Kind {
		case OpSet:
			changes.Keys = append(changes.Keys, op.Key)
		case OpSetAny:
			changes.Any = true
		case OpMethod:
			changes.Lists = changes.Lists || slices.Contains(listMutators, op.Key) || strings.HasPrefix(op.Key, "set")
		}
	}
	return changes
}

// note learns what an expression says of the code as a whole.
func (c *cutter) note(e js.Expr) {
	code := c.code
	if name := c.globalName(e); name != "" && !slices.Contains(code.Globals, name) {
		code.Globals = append(code.Globals, name)
	}
	if _, _, chain, ok := js.Member(e); ok && chain != js_ast.OptionalChainNone {
		code.Branches = true
	}
	switch n := e.Data.(type) {
	case *js_ast.EIf:
		code.Branches = true
	case *js_ast.EBinary:
		code.Branches = code.Branches || n.Op.IsShortCircuit()
	case *js_ast.EImportString, *js_ast.EImportCall:
		code.Calls = append(code.Calls, "import")
	case *js_ast.EUnary:
		code.reflects = code.reflects || n.Op == js_ast.UnOpDelete
	case *js_ast.EDot:
		code.reflects = code.reflects || c.file.Global(n.Target) == "Object" && slices.Contains(objectMutators, n.Name)
	case *js_ast.ECall:
		code.Branches = code.Branches || n.OptionalChain != js_ast.OptionalChainNone
		for callee := n.Target; callee.Data != nil; callee, _, _, _ = js.Member(callee) {
			if name := c.globalName(callee); name != "" {
				code.Calls = append(code.Calls, name)
				break
			}
		}
	}
}

func (c *cutter) noteStatement(stmt js.Stmt) {
	switch stmt.Data.(type) {
	case *js_ast.SIf, *js_ast.SSwitch, *js_ast.SFor, *js_ast.SWhile, *js_ast.SDoWhile, *js_ast.STry:
		c.code.Branches = true
	}
}
