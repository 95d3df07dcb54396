package bridge

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"
)

type task struct{ dependencies []Dependency }

func (t *task) Depend(d Dependency) { t.dependencies = append(t.dependencies, d) }

type state struct {
	values map[string]string
	taken  []string
}

func newKind(name string, phase Phase) *Kind[*state] {
	return &Kind[*state]{Name: name, Phase: phase, Fingerprint: func(s *state, subject string) string {
		s.taken = append(s.taken, name+":"+subject)
		return s.values[subject]
	}}
}

func echo[V any](_ *task, value V) (V, error) { return value, nil }

func mustTable(t *testing.T, calls []Call[*task, *state], kinds ...*Kind[*state]) *Table[*task, *state] {
	t.Helper()
	table, err := NewTable(calls, kinds)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestAnswer(t *testing.T) {
	kind, refusal := newKind("thing", Reading), errors.New("refused")
	table := mustTable(t, []Call[*task, *state]{
		Register("text", echo[string], On(kind)),
		Register("number", echo[int], On(kind)),
		Register("list", echo[[]int], On(kind)),
		Register("pure", echo[string], InputsOnly[*state]()),
		Register("fails", func(*task, string) (None, error) { return None{}, refusal }, On(kind)),
	})
	run := &task{}
	for _, c := range [][]any{{"text", "a:b", `"a:b"`}, {"number", 12.0, "12"}, {"list", "[1, 2]", "[1,2]"}, {"pure", "x", `"x"`}} {
		if got, err := table.Answer(run, c[:2]); got != c[2] || err != nil {
			t.Errorf("%v: got %v, %v", c, got, err)
		}
	}
	if _, err := table.Answer(run, []any{"fails", "gone"}); !errors.Is(err, refusal) {
		t.Errorf("got %v", err)
	}
	for _, args := range [][]any{nil, {"text"}, {"absent", ""}, {"text", 1.0}, {"number", "1"}, {"list", "{"}} {
		if _, err := table.Answer(run, args); err == nil {
			t.Errorf("%v was answered", args)
		}
	}
	if want := []Dependency{kind.On("a:b"), kind.On("12"), kind.On("[1, 2]"), kind.On("gone")}; !slices.Equal(run.dependencies, want) {
		t.Errorf("got %v, want %v", run.dependencies, want)
	}
}

func TestCallAllocatesForItsJSONAlone(t *testing.T) {
	table := mustTable(t, []Call[*task, *state]{Register("text", echo[string], On(newKind("thing", Reading)))})
	run, args := &task{dependencies: make([]Dependency, 0, 1000)}, []any{"text", "some text"}
	var answer any
	direct := testing.AllocsPerRun(200, func() {
		text, _ := echo(run, args[1].(string))
		encoded, _ := json.Marshal(text)
		answer = string(encoded)
	})
	if bridged := testing.AllocsPerRun(200, func() { answer, _ = table.Answer(run, args) }); bridged > direct || answer != `"some text"` {
		t.Errorf("got %v with %v allocations, and its JSON takes %v", answer, bridged, direct)
	}
}

func TestTableRefuses(t *testing.T) {
	pure := Register("a", echo[int], InputsOnly[*state]())
	for want, calls := range map[string][]Call[*task, *state]{
		"does not say what it depends on": {Register("a", echo[int], Depends[*state]{})},
		"two calls":                       {pure, pure},
		"two kinds":                       {Register("a", echo[int], Noted(newKind("k", Reading), newKind("k", Staging)))},
		"needs a fingerprint":             {Register("a", echo[int], On(&Kind[*state]{Name: "k"}))},
	} {
		if _, err := NewTable(calls, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSnapshot(t *testing.T) {
	staged, plain, shared := newKind("a", Staging), newKind("b", Reading), newKind("c", Loading)
	shared.Shared = true
	table := mustTable(t, nil, staged, plain, shared)
	s, memo := &state{values: map[string]string{"1": "one", "2": "two"}}, new(Memo)
	var dependencies []Dependency
	if err := json.Unmarshal([]byte(`["a:1", "b:2", "c:x:y", "b:2"]`), &dependencies); err != nil {
		t.Fatal(err)
	}
	snapshot := table.Snapshot(s, memo, dependencies)
	if got, want := table.Dependencies(snapshot), []Dependency{shared.On("x:y"), plain.On("2"), staged.On("1")}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	check := func(holds bool, taken ...string) {
		t.Helper()
		s.taken = nil
		if got := table.Holds(s, memo, snapshot); got != holds || !slices.Equal(s.taken, taken) {
			t.Errorf("got %v after %v, want %v after %v", got, s.taken, holds, taken)
		}
	}
	check(true, "b:2", "a:1")
	memo.Clear()
	check(true, "c:x:y", "b:2", "a:1")
	s.values["1"] = "changed"
	check(false, "b:2", "a:1")
	s.values["2"] = "changed"
	check(false, "b:2") // nothing is staged for a page that will render again
	snapshot = table.Snapshot(s, memo, nil)
	check(true)
	snapshot = table.Snapshot(s, memo, []Dependency{plain.On("2"), {Kind: "unknown"}})
	check(false)
}

type pair []any

func (pair) TypeScript(of func(any) string) string { return "[" + of(0) + ", " + of(new("")) + "]" }

type inner struct {
	URL string
}

type tree struct {
	inner
	Children []*tree         `json:"children" ts:"nonnull"`
	Sizes    map[string]uint `json:"sizes"`
	Note     *string         `json:"note,omitempty"`
	Mode     string          `json:"mode" ts:"'a' | 'b'"`
	Pairs    [2]pair         `json:"pairs"`
	Raw      json.RawMessage `json:"raw"`
	Hidden   int             `json:"-"`
}

func TestDeclarations(t *testing.T) {
	type query struct {
		inner
		PubDate *time.Time
		Tags    []string
	}
	table := mustTable(t, []Call[*task, *state]{
		Register("find", func(*task, query) (*tree, error) { return nil, nil }, On(newKind("file", Reading))),
		Register("ping", echo[None], InputsOnly[*state]()),
	})
	const want = `declare namespace Bridge {
  interface Calls {
    /** Depends on file. */
    "find": { in: QueryIn; out: Tree | null };
    /** Depends on the inputs alone. */
    "ping": { in: void; out: void };
  }

  type DependencyKind =
    | "file";

  /** bridge.pair */
  type Pair = [number, string | null];

  /** bridge.query */
  interface QueryIn {
    url?: string;
    pubDate?: string;
    tags?: string[];
  }

  /** bridge.tree */
  interface Tree {
    URL: string;
    children: (Tree | null)[];
    sizes: Record<string, number> | null;
    note?: string;
    mode: 'a' | 'b';
    pairs: [Pair, Pair];
    raw: unknown;
  }
}
`
	if got, err := table.Declarations(); got != want || err != nil {
		t.Errorf("got %v and\n%s", err, got)
	}
	type Inner struct{ Done chan bool }
	table = mustTable(t, []Call[*task, *state]{Register("a", echo[Inner], InputsOnly[*state]()), Register("b", echo[inner], InputsOnly[*state]())})
	if _, err := table.Declarations(); err == nil || !strings.Contains(err.Error(), "has no JSON") || !strings.Contains(err.Error(), "would both be named") {
		t.Errorf("got %v", err)
	}
}
