package engine

import (
	"slices"
	"strings"
)

// What one task may print.
const (
	maxConsoleLines = 1000
	maxConsoleBytes = 256 << 10
)

// ConsoleLine is the output of one call of a console method.
type ConsoleLine struct {
	Level string // "debug", "log", "info", "warn" or "error"
	Text  string // it may span lines
}

type console struct {
	lines []ConsoleLine
	size  int
	full  bool
}

// Console returns what the task has printed so far.
func (vm *VM) Console() []ConsoleLine { return slices.Clone(vm.task.console.lines) }

func (vm *VM) print(args arguments) (any, error) {
	c := &vm.task.console
	if c.full {
		return nil, nil
	}
	line := ConsoleLine{Level: args.text(0), Text: args.text(1)}
	if room := maxConsoleBytes - c.size; len(line.Text) > room {
		line.Text, c.full = strings.ToValidUTF8(strings.Clone(line.Text[:room]), ""), true
	}
	if len(c.lines) < maxConsoleLines {
		c.lines, c.size = append(c.lines, line), c.size+len(line.Text)
	} else {
		c.full = true
	}
	if c.full {
		c.lines = append(c.lines, ConsoleLine{Level: "warn", Text: "(further console output was dropped)"})
	}
	return nil, nil
}
