package render

import (
	"context"
	"encoding/hex"
	"errors"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// The bridge, as the runtime uses it.
type (
	// A Call is a function that the runtime can ask for by its name.
	Call = bridge.Call[*Task, *State]
	// A Bridge has all the calls, and checks their dependencies.
	Bridge = bridge.Table[*Task, *State]
)

// InputsOnly marks a call that looks at nothing beyond the inputs of a run: the config, the
// modules that it imports, its address and its props.
var InputsOnly = bridge.InputsOnly[*State]()

// NewBridge returns a bridge with the calls of the runtime, and some others.
func NewBridge(others []Call) (*Bridge, error) {
	own := []Call{
		bridge.Register("module", (*Task).definition, InputsOnly),
		bridge.Register("native", (*Task).loadNative, InputsOnly),
		bridge.Register("journaled", (*Task).loadJournaled, InputsOnly),
		bridge.Register("packages", (*Task).loadPackages, InputsOnly),
		bridge.Register("browserBuilds", (*Task).loadBrowserBuilds, InputsOnly),
		bridge.Register("summary", (*Task).summary, InputsOnly),
		bridge.Register("setter", pure(setter), InputsOnly),
		bridge.Register("search", (*Task).search, InputsOnly),
		bridge.Register("browserModule", (*Task).browserModule, InputsOnly),
		bridge.Register("browserGlobal", pure(compile.IsBrowserGlobal), InputsOnly),
		bridge.Register("tags", pure(func(bridge.None) []string { return modules.Tags() }), InputsOnly),
		bridge.Register("hash", pure(hash), InputsOnly),

		bridge.Register("env", (*Task).environment, bridge.Noted(variable, variableNames)),
		bridge.Register("isPublic", pure(site.IsPublic), InputsOnly),

		bridge.Register("sheet", (*Task).sheet, InputsOnly),
		bridge.Register("sheetAt", (*Task).sheetAt, InputsOnly),
		bridge.Register("nearestNames", (*Task).nearestNames, InputsOnly),

		bridge.Register("transform", (*Task).nextBatch, InputsOnly),
		bridge.Register("htmlToAst", Reporting(htmlToAst), InputsOnly),
		bridge.Register("astToHtml", Reporting(astToHTML), InputsOnly),
		bridge.Register("select", Reporting(selectNodes), InputsOnly),

		bridge.Register("site", WithContent((*Task).describeSite), InputsOnly),
		bridge.Register("collection", WithContent((*Task).collection), bridge.Noted(collectionEntries)),
		bridge.Register("wholeCollection", WithContent((*Task).wholeCollection), bridge.On(collectionEntries)),
		bridge.Register("entry", withEntry((*Task).entryRow), bridge.Noted(entryData)),
		bridge.Register("entryURL", withEntry((*Task).entryURL), bridge.On(EntryURL)),
		bridge.Register("body", withEntry((*Task).entryText), bridge.On(entryBody)),
		bridge.Register("digest", withEntry((*Task).entryDigest), bridge.On(entryBody)),
		bridge.Register("outline", withEntry((*Task).entryOutline), bridge.On(entryBody)),
		bridge.Register("sections", withEntry((*Task).entrySections), bridge.On(entryBody)),
		bridge.Register("processedFields", withEntry((*Task).processedFields), bridge.Noted(entryBody)),
		bridge.Register("splice", WithContent((*Task).splice), bridge.Noted(entryBody, FileLink)),
		bridge.Register("feed", WithContent(Reporting((*Task).feed)), bridge.Noted(entryBody, FileLink, EntryLink)),

		bridge.Register("variant", WithContent((*Task).variant), bridge.Noted(ImageURL)),
		bridge.Register("inlineSVG", WithContent((*Task).inlineSVG), InputsOnly),
		bridge.Register("embedImages", WithContent((*Task).EmbedImages), bridge.Noted(File)),
		bridge.Register("drawing", WithContent((*Task).drawing), bridge.Noted(File, drawingURL)),

		bridge.Register("sharedProp", (*Task).sharedProp, InputsOnly),
		bridge.Register("pageParameter", (*Task).pageParameter, InputsOnly),
		bridge.Register("routePattern", (*Task).routePattern, InputsOnly),
		bridge.Register("locate", (*Task).locate, InputsOnly),
		bridge.Register("localize", WithContent((*Task).localize), bridge.On(Localized)),
	}
	return bridge.NewTable(append(own, others...), []*Kind{FileURL})
}

// Context ends when the task must stop.
func (t *Task) Context() context.Context { return t.vm.Context() }

// MachineCode returns the folder that keeps compiled WebAssembly, or "".
func (t *Task) MachineCode() string { return engine.MachineCodeFolder(t.runtime.Compiled) }

func (t *Task) answer(args []any) (any, error) { return t.Bridge.Answer(t, args) }

func pure[In, Out any](run func(In) Out) func(*Task, In) (Out, error) {
	return func(_ *Task, in In) (Out, error) { return run(in), nil }
}

func hash(text string) string {
	sum := cache.KeyOf(text)
	return hex.EncodeToString(sum[:8])
}

var errNoContent = errors.New("the config cannot read the site's settings or its content")

// WithContent refuses a call from a config, since its answer follows from the config.
func WithContent[In, Out any](run func(*Task, In) (Out, error)) func(*Task, In) (Out, error) {
	return func(t *Task, in In) (out Out, err error) {
		if t.Library == nil {
			return out, errNoContent
		}
		return run(t, in)
	}
}

// Reported is an answer, and what was wrong with the argument. The runtime's askAndReport takes it apart.
type Reported[Out any] struct {
	Value   Out      `json:"value"`
	Reports []report `json:"reports,omitempty"`
}

type report struct {
	Message string `json:"message"`
	Hint    string `json:"hint"`
	Warning bool   `json:"warning"`
}

// Reporting sends the errors and warnings that name no file back with the answer, so that
// they are reported, with their hints, at the line that made the call.
func Reporting[In, Out any](run func(*Task, In) (Out, error)) func(*Task, In) (Reported[Out], error) {
	return func(t *Task, in In) (Reported[Out], error) {
		value, err := run(t, in)
		answer := Reported[Out]{Value: value}
		var elsewhere []error
		for _, d := range diag.From(err) {
			if d.File != "" {
				elsewhere = append(elsewhere, d)
			} else {
				answer.Reports = append(answer.Reports, report{d.Message, d.Hint, d.Severity == diag.Warning})
			}
		}
		return answer, errors.Join(elsewhere...)
	}
}
