package share

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/internal/browsertest"
)

var seeds = flag.Uint64("seeds", 40, "how many sets of scripts TestRandomScripts makes")

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

// noise returns a string literal that does not compress well.
func noise(seed uint64, size int) string {
	random, text := rand.New(rand.NewPCG(seed, 1)), make([]byte, size)
	for i := range text {
		text[i] = byte('a' + random.IntN(26))
	}
	return `"` + string(text) + `"`
}

func bundled(t *testing.T, source string) []byte {
	t.Helper()
	result := api.Build(api.BuildOptions{
		Stdin: &api.StdinOptions{Contents: source + ";export {}"}, Bundle: true, Format: api.FormatESModule,
		MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true,
	})
	if len(result.Errors) > 0 {
		t.Fatal(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}))
	}
	return result.OutputFiles[0].Contents
}

func split(t *testing.T, codes ...[]byte) (scripts []*Script) {
	t.Helper()
	for _, code := range codes {
		scripts = append(scripts, &Script{Code: code})
	}
	if err := Split(t.Context(), 2, scripts); err != nil {
		t.Fatal(err)
	}
	return scripts
}

// splitAll counts noise as so heavy that every chunk is kept.
func splitAll(t *testing.T, jobs int, codes [][]byte) (scripts []*Script) {
	t.Helper()
	for _, code := range codes {
		scripts = append(scripts, &Script{Code: code})
	}
	isNoise := regexp.MustCompile(`[a-z]{50}`)
	if err := splitBy(t.Context(), jobs, scripts, func(code []byte) int { return 10000 * len(isNoise.FindAll(code, -1)) }); err != nil {
		t.Fatal(err)
	}
	return scripts
}

// A stage runs scripts in Chromium, each in a folder of its own so that none shares a module.
type stage struct {
	tab   *browsertest.Page
	files fstest.MapFS
}

func newStage(t *testing.T) stage {
	files := fstest.MapFS{"index.html": {}}
	server := httptest.NewServer(http.FileServerFS(files))
	t.Cleanup(server.Close)
	return stage{browsertest.Open(t, server.URL), files}
}

// trace returns what a script logs, and then what the functions that it left in `later` do.
func (s stage) trace(script *Script) string {
	dir := fmt.Sprint(len(s.files))
	s.files[dir+"/script.js"] = &fstest.MapFile{Data: script.Code}
	for _, chunk := range script.Chunks {
		s.files[dir+"/"+path.Base(chunk.Path)] = &fstest.MapFile{Data: chunk.Data}
	}
	return s.tab.Eval(`(async () => {
		const lines = [];
		const show = (_, v) => typeof v === "function" ? "function" : typeof v === "string" ? v.slice(0, 6) : v ?? "nothing";
		Object.assign(window, { fuel: 0, later: [], log(...values) { lines.push(JSON.stringify(values, show)) } });
		await import("/` + dir + `/script.js");
		for (const f of [...later, ...later]) fuel = 5, log(f());
		return lines.join("\n");
	})()`).(string)
}

// In these, V is the statement's own variable, A and B are any others, and N is some noise.
var (
	declarations = []string{
		`var V`, `var V = 1`, `var V = [N]`, `var V = { n: 1, text: N, get a() { return typeof A } }`, `var V = (log(N, A), B)`,
		`var { V = N } = { V: typeof A }`, `var [V] = [[typeof A, N]]`, `var V = await (log(N), typeof A)`,
		`function V() { log(N, this === undefined, A); return fuel-- > 0 && typeof B == "function" && B() }`,
		`function V() { A = N; return typeof A == "function" ? 0 : [B] = [fuel] }`,
		`var V = () => (log(N), A = function () { log(typeof this) }, A(), A?.(), A` + "``" + `)`,
		`var V = () => { for (A of [1, 2]) log(N, A++, { B }) }`,
		`var V = new (class { #n = 0; next() { return [N, this.#n++, typeof A] } })(); later.push(() => V?.next?.())`,
		`for (var V = 0; V < 2; V++) log(N, A)`,
		`var V = log(N); if (fuel > 1) { var V = typeof A }`,
	}
	effects = []string{
		`log(N, A, B)`, `A = N`, `A ??= [N]`, `fuel = 3, typeof A == "function" && log(A(), N)`, `later.push(() => [N, A, B = fuel])`,
		`later.push(() => typeof A == "function" && A())`, `typeof A == "object" && (A.n = 2)`, `await 0`,
	}
)

// randomScripts returns variations of one program, which differ in their statements, in the
// order of those, and in the variables that like statements use.
func randomScripts(seed uint64) (sources []string) {
	const variables = 24
	random := rand.New(rand.NewPCG(seed, 2))
	pick := func(list []string) string {
		return strings.ReplaceAll(list[random.IntN(len(list))], "N", noise(random.Uint64(), 400))
	}
	wire := func(statement string) string {
		return strings.NewReplacer("A", fmt.Sprint("v", random.IntN(variables)), "B", fmt.Sprint("v", random.IntN(variables))).Replace(statement)
	}
	var shapes, common []string
	for v := range variables {
		shapes = append(shapes, strings.ReplaceAll(pick(declarations), "V", fmt.Sprint("v", v)), pick(effects))
	}
	for _, shape := range shapes {
		common = append(common, wire(shape))
	}
	for range 2 + random.IntN(3) {
		statements := slices.Clone(common)
		for range random.IntN(8) {
			switch i, j := random.IntN(variables), random.IntN(len(statements)); random.IntN(5) {
			case 0:
				statements[j] = wire(shapes[j])
			case 1:
				statements[j] += ";" + wire(pick(effects))
			case 2:
				statements[2*i] = strings.ReplaceAll(wire(pick(declarations)), "V", fmt.Sprint("v", i))
			case 3:
				statements[2*i+1] = strings.Replace(statements[2*i+1], "later.push(", "later.unshift(", 1)
			case 4:
				statements[2*i+1] = ""
			}
		}
		for range random.IntN(3) {
			i, j := random.IntN(len(statements)), random.IntN(len(statements))
			statements[i], statements[j] = statements[j], statements[i]
		}
		sources = append(sources, strings.Join(statements, ";\n"))
	}
	return sources
}

func TestRandomScripts(t *testing.T) {
	stage, total, rewritten := newStage(t), 0, 0
	for seed := range *seeds {
		var codes [][]byte
		for _, source := range randomScripts(seed) {
			codes = append(codes, bundled(t, source))
		}
		scripts := splitAll(t, 1, codes)
		if !reflect.DeepEqual(scripts, splitAll(t, 4, codes)) {
			t.Errorf("seed %d: two runs gave different files", seed)
		}
		for i, script := range scripts {
			if total++; len(script.Chunks) == 0 {
				continue
			}
			rewritten++
			if got, want := stage.trace(script), stage.trace(&Script{Code: codes[i]}); got != want || want == "" {
				t.Fatalf("seed %d:\n%s\nbecame\n%s\n%s\ngot:\n%s\nwant:\n%s", seed, codes[i], script.Code, script.Chunks, got, want)
			}
		}
	}
	if t.Logf("%d of %d scripts have chunks", rewritten, total); rewritten < total*3/4 {
		t.Error("too few")
	}
}

func TestWhatIsShared(t *testing.T) {
	large, other := noise(1, 4000), noise(2, 4000)
	library := "function show(x) { log(x, " + large + ") }"
	for name, c := range map[string]struct {
		sources []string
		chunks  []int // for each
	}{
		"a function":            {[]string{library + "show(1)", library + "show(2)", "log(" + other + ")"}, []int{1, 1, 0}},
		"data":                  {[]string{"log(1, [" + large + "])", "log(2, [" + large + "])"}, []int{1, 1}},
		"a handler in place":    {[]string{"a.onclick = () => log(" + large + ")", "b.onclick = () => log(" + large + ")"}, []int{1, 1}},
		"a closure over a page": {[]string{"var p = [1]; a.f = () => log(p, " + large + ")", "var p = [2]; a.f = () => log(p, " + large + ")"}, []int{1, 1}},
		"two sets": {
			[]string{library + "show(1)", library + "show(2); log(" + other + ")", "log(" + other + "); log(3)"}, []int{1, 2, 1},
		},
		"too little":             {[]string{"log(" + noise(3, 900) + "); log(" + large + ")", "log(" + noise(3, 900) + "); log(" + other + ")"}, []int{0, 0}},
		"too little on the wire": {[]string{"log('" + strings.Repeat("a", 9000) + "'); log(1)", "log('" + strings.Repeat("a", 9000) + "'); log(2)"}, []int{0, 0}},
		"beside an eval":         {[]string{library + "show(eval('1'))", library + "show(2)"}, []int{0, 0}},
	} {
		var codes [][]byte
		for _, source := range c.sources {
			codes = append(codes, bundled(t, source))
		}
		for i, script := range split(t, codes...) {
			if len(script.Chunks) != c.chunks[i] || c.chunks[i] == 0 && string(script.Code) != string(codes[i]) {
				t.Errorf("%s: script %d has %d chunks, and should have %d", name, i, len(script.Chunks), c.chunks[i])
			}
			if c.chunks[i] > 0 && len(script.Code) > 200 {
				t.Errorf("%s: script %d is still\n%s", name, i, script.Code)
			}
		}
	}
}

func TestLicencesStay(t *testing.T) {
	source := "/*! Licensed to all */ log(" + noise(1, 4000) + ");"
	script := split(t, bundled(t, source+"log(1)"), bundled(t, source+"log(2)"))[0]
	if len(script.Chunks) != 1 || !strings.Contains(string(script.Code), "/*! Licensed to all */") {
		t.Errorf("%d chunks, and the script is %s", len(script.Chunks), script.Code)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	code := bundled(t, "log("+noise(1, 4000)+")")
	if err := Split(ctx, 1, []*Script{{Code: code}, {Code: code}}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
