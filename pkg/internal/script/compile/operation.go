package compile

import (
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Operation is something that a journaled render did, and that the browser repeats with
// the same operands. Those are its captures: the subject, the arguments, and last the
// variable for the result.
//
//	call    result = subject.path(arguments)
//	new     result = new subject(arguments)
//	get     result = subject.path[argument]
//	set     subject.path[argument] = argument, or with no path or key, the variable subject
//	delete  delete subject[argument]
type Operation struct {
	Kind      string
	Path      []string
	Arguments int
	Offset    int // in the source
	Result    bool
	Await     bool
	Throws    bool
}

// Operation returns the client form of an operation at a place in the module.
func (m *Module) Operation(o Operation) *Code {
	b := operationBuilder{Code: &Code{Kind: Step, Declares: o.Result && !o.Throws, module: m, loc: js.Loc{Start: int32(o.Offset)}}}
	b.Flow = Flow{Registers: 3, Funcs: []Func{{This: 2, Self: Nothing, Result: Nothing}}}
	if o.Throws {
		b.text("try{")
	}
	if o.Result {
		b.use(Op{Value: Outside}, o.Arguments+1, nil, Write)
		b.text("=")
	}
	if o.Await {
		b.text("await ")
	}
	if result := b.expression(o); o.Result {
		b.escape(result)
	}
	b.text(";\n")
	if o.Throws {
		b.text("}catch{}\n")
	}
	return b.Code
}

type operationBuilder struct{ *Code }

func (b operationBuilder) text(text string) { b.Body = append(b.Body, Part{Text: text}) }

// emit adds an operation to the flow, and returns the register of its result.
func (b operationBuilder) emit(op Op) int {
	op.To = b.Flow.Registers
	b.Flow.Registers++
	b.Flow.Ops = append(b.Flow.Ops, op)
	return op.To
}

func (b operationBuilder) escape(registers ...int) {
	for _, register := range registers {
		b.Flow.Ops = append(b.Flow.Ops, Op{Kind: OpCopy, To: Outside, From: register})
	}
}

// use writes a gap, and returns the index of its operation in the flow.
func (b operationBuilder) use(op Op, root int, path []string, mode Mode) int {
	op.Kind, op.Use = OpUse, &Use{Root: root, Path: path, Mode: mode, Eager: true, module: b.module, loc: b.loc}
	b.Uses, b.Body = append(b.Uses, op.Use), append(b.Body, Part{Use: op.Use})
	b.emit(op)
	return len(b.Flow.Ops) - 1
}

func (b operationBuilder) read(root int, path ...string) int {
	return b.Flow.Ops[b.use(Op{}, root, path, Read)].To
}

func (b operationBuilder) arguments(count int) (registers []int) {
	b.text("(")
	for i := range count {
		registers = append(registers, b.read(i+1))
		b.text(",")
	}
	b.text(")")
	return registers
}

func (b operationBuilder) index(o Operation) (subject int) {
	subject = b.read(0, o.Path...)
	b.text("[")
	b.escape(b.read(1))
	b.text("]")
	return subject
}

func (b operationBuilder) expression(o Operation) int {
	switch {
	case o.Kind == "call":
		call := b.use(Op{}, 0, o.Path, Call)
		args := b.arguments(o.Arguments)
		b.Flow.Ops[call].Args = args
		return b.Flow.Ops[call].To
	case o.Kind == "new":
		b.text("new(")
		b.escape(b.read(0))
		b.text(")")
		b.escape(b.arguments(o.Arguments)...)
	case o.Kind == "delete":
		b.text("delete ")
		b.escape(b.index(o))
	case o.Kind == "get" && o.Arguments == 0:
		return b.read(0, o.Path...)
	case o.Kind == "get":
		return b.emit(Op{Kind: OpGetAny, From: b.index(o)})
	case o.Arguments == 1:
		target := b.use(Op{}, 0, o.Path, Write)
		b.text("=")
		value := b.read(1)
		b.Flow.Ops[target].Value = value
	default:
		subject := b.index(o)
		b.text("=")
		b.emit(Op{Kind: OpSetAny, From: subject, Value: b.read(2)})
	}
	return Outside
}
