package tool

import (
	"cmp"
	"path"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/sourcemap"
)

// A report is an error or a warning from the VM; see runtime/faults.ts.
type report struct {
	Message, Hint, Stack string
	Place                struct {
		Path         string
		Line, Column int // from 1
	}
	Cause int // see engine.VM.Cause
}

const checkTheEnd = "Look for a loop or a recursion that never ends."

func (t *task) diagnose(r report, severity func(diag.Position, string, ...any) *diag.Diagnostic) *diag.Diagnostic {
	// What Go has found wrong with a file is best told as it is.
	if cause := diag.From(t.worker.vm.Cause(r.Cause)); len(cause) > 0 && cause[0].File != "" {
		return cause[0]
	}
	at, inOwnCode := t.inFrames(engine.ParseStack(r.Stack))
	hint := "This comes from " + t.call.Tool.Name + "."
	if r.Message == "InternalError: stack overflow" {
		r.Message, r.Hint = t.call.Tool.Name+" was stopped: its calls nest too deeply", checkTheEnd
	}
	if r.Place.Path != "" {
		at = t.position(File(r.Place.Path), r.Place.Line, r.Place.Column)
	} else if inOwnCode {
		hint = "This was thrown while " + t.call.Tool.Name + " ran. Check the values that this line uses."
	}
	return severity(at, "%s", r.Message).WithHint("%s", cmp.Or(r.Hint, hint))
}

// explain describes a failure that the VM could not report itself.
func (t *task) explain(thrown *engine.Exception) error {
	at, _ := t.inFrames(thrown.Frames)
	switch name := t.call.Tool.Name; thrown.Kind {
	case engine.TimedOut, engine.OutOfMemory, engine.StackOverflow:
		return diag.Errorf(at, "%s was stopped: %s", name, thrown.Message).WithHint(checkTheEnd)
	case engine.Stalled:
		return diag.Errorf(at, "%s waits for a promise that nothing will ever settle", name).WithHint("Check that each `new Promise` in its config and plugins resolves.")
	default:
		return diag.Errorf(at, "%s failed: %s", name, thrown.Error()).WithHint("This was thrown in a timer or a callback. Check its config and plugins.")
	}
}

// inFrames returns the innermost place in the site's own code.
func (t *task) inFrames(frames []engine.Frame) (diag.Position, bool) {
	for _, frame := range frames {
		if !path.IsAbs(frame.Script) || isInstalled(frame.Script) {
			continue
		}
		virtual, wasConverted := strings.CutSuffix(frame.Script, converted)
		file, line, column := File(virtual), frame.Line-1, frame.Column // see wrap
		if wasConverted {
			source, _ := t.Tree.Text(file) // if it is gone, the line is not found
			_, _, encoded, _ := convert(file, source, api.SourceMapExternal)
			_, line, column = sourcemap.Parse(encoded).Find(line, column)
		}
		return t.position(file, line, column), true
	}
	return diag.Position{}, false
}

func (t *task) position(file string, line, column int) diag.Position {
	at := diag.Position{File: file, Line: line, Column: column}
	text, _ := t.Tree.Text(file) // the line is only shown
	if lines := strings.Split(text, "\n"); line >= 1 && line <= len(lines) {
		at.LineText = lines[line-1]
	}
	return at
}
