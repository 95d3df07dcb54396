package compile

// Flow says where values can go within a Code, in any order and on any branch.
// It is what lets package client ship `post.id` without `post`.
//
// Values sit in numbered registers. Anything that the operations cannot follow
// is copied to Outside, and so is shipped whole.
type Flow struct {
	Registers int
	Ops       []Op
	Funcs     []Func // the first is the code itself
	// Keys are spelled out where no operation shows them, or in quotes, and so must
	// keep their names.
	Keys []string
}

// The two fixed registers.
const (
	Outside = 0 // holds unknown values; what is put here escapes
	Nothing = 1 // stays empty; what is put here is dropped
)

// Func gives the registers of a function.
type Func struct {
	Params     []int
	This, Self int
	Result     int
	Loose      bool // it can reach arguments that Params does not list
}

// Op is one operation on registers.
type Op struct {
	Kind    OpKind
	To      int
	From    int // the object, the callee or the value copied
	Value   int // what is stored
	Key     string
	Args    []int
	Use     *Use // also the index of an OpGetAny, which may turn out to be fixed
	Func    int
	Unknown bool // the call spreads its arguments
}

// OpKind is what an Op does.
type OpKind int

// The operations. Each sets To.
const (
	OpCopy    OpKind = iota
	OpUse            // what Use.Mode says, with Value or Args
	OpGet            // From[Key]
	OpGetAny         // From[…]
	OpSet            // From[Key] = Value
	OpSetAny         // From[…] = Value
	OpCall           // From(Args)
	OpMethod         // From[Key](Args)
	OpIterate        // an item of From
	OpSpread         // [...From]
	OpFunc           // Funcs[Func]
)
