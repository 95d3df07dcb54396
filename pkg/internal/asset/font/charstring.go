package font

import "errors"

// The operators in a CFF outline that do more than draw.
const (
	opHStem      = 1
	opVStem      = 3
	opCallLocal  = 10
	opReturn     = 11
	opEscape     = 12
	opEndChar    = 14
	opHStemMask  = 18
	opHintMask   = 19
	opCounter    = 20
	opVStemMask  = 23
	opShort      = 28
	opCallGlobal = 29
	opFixed      = 255
)

type subroutines struct {
	items []table
	used  []bool
}

func readSubroutines(t table) *subroutines {
	items, _ := readIndex(t)
	return &subroutines{items, make([]bool, len(items))}
}

// use returns the subroutine that an operand names.
func (s *subroutines) use(n int) table {
	switch {
	case len(s.items) < 1240:
		n += 107
	case len(s.items) < 33900:
		n += 1131
	default:
		n += 32768
	}
	s.used[n] = true
	return s.items[n]
}

// bytes returns the list with the unused ones emptied, so that numbers hold.
func (s *subroutines) bytes() table {
	items := make([]table, len(s.items))
	for i, item := range s.items {
		if items[i] = item; !s.used[i] {
			items[i] = table{opReturn}
		}
	}
	return writeIndex(items)
}

// tracer runs one outline just far enough to see which subroutines it calls.
type tracer struct {
	*budget
	global, local *subroutines
	stack         []int
	stems         int // they set the length of a mask
	ended         bool
}

func (t *tracer) run(code table, depth int) error {
	if depth > 10 { // the format's limit
		return errDamaged
	}
	t.spend(len(code) + 1)
	for len(code) > 0 && !t.ended {
		op, size := code[0], 1
		switch {
		case op == opFixed:
			size, t.stack = 5, append(t.stack, code.i16(1))
		case op >= 32 || op == opShort:
			var n int
			n, size = readInteger(code)
			t.stack = append(t.stack, n)
		case op == opCallLocal || op == opCallGlobal:
			from, last := t.local, len(t.stack)-1
			if op == opCallGlobal {
				from = t.global
			}
			called := from.use(t.stack[last])
			t.stack = t.stack[:last]
			if err := t.run(called, depth+1); err != nil {
				return err
			}
		case op == opReturn:
			return nil
		case op == opEndChar && len(t.stack) >= 4:
			return errors.New("it builds accented letters in an outdated way (seac)")
		case op == opEscape && code[1] != 0 && (code[1] < 34 || code[1] > 37):
			return errors.New("its outlines use arithmetic")
		default:
			size = t.draw(op)
		}
		code = code[size:]
	}
	return nil
}

// draw takes an operator that clears the stack, and returns its length.
func (t *tracer) draw(op byte) (size int) {
	size = 1
	switch op {
	case opHStem, opVStem, opHStemMask, opVStemMask:
		t.stems += len(t.stack) / 2
	case opHintMask, opCounter:
		t.stems += len(t.stack) / 2
		size += (t.stems + 7) / 8
	case opEscape:
		size = 2
	case opEndChar:
		t.ended = true
	}
	t.stack = t.stack[:0]
	return size
}
