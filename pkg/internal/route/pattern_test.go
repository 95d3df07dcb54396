package route

import (
	"maps"
	"strings"
	"testing"
)

type params = map[string]string

func parse(t *testing.T, text string) Pattern {
	t.Helper()
	p, err := ParsePattern(text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBadPatterns(t *testing.T) {
	for _, text := range []string{"[a", "a]", "[]", "[...]", "[[a]]", "[a b]", "[1]", "[a]/[a]", "[a]/[...a]"} {
		if _, err := ParsePattern(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestMatchUndoesFill(t *testing.T) {
	for _, c := range []struct {
		pattern string
		params  params
		path    string
	}{
		{"blog/[slug]", params{"slug": "C# & more"}, "blog/C# & more"},
		{"[a]-[b]", params{"a": "1", "b": "x-y"}, "1-x-y"},
		{"[id].json", params{"id": "7"}, "7.json"},
		{"[...rest]", params{"rest": "a/b"}, "a/b"},
		{"[...rest]", params{"rest": ""}, ""},
		{"docs/[...rest]", params{"rest": ""}, "docs"},
		{"a/[...rest]/edit", params{"rest": ""}, "a/edit"},
		{"a/[...rest]/edit", params{"rest": "b/c"}, "a/b/c/edit"},
		{"[...rest].txt", params{"rest": "a/b"}, "a/b.txt"},
	} {
		p := parse(t, c.pattern)
		if got, err := p.Fill(c.params); got != c.path || err != nil {
			t.Errorf("%s with %v gives %q, %v; want %q", p, c.params, got, err, c.path)
		}
		if got, ok := p.Match()(c.path); !ok || !maps.Equal(got, c.params) {
			t.Errorf("%s matches %q as %v, %v; want %v", p, c.path, got, ok, c.params)
		}
	}
	for pattern, path := range map[string]string{"[a]": "x/y", "a/[b]": "a", "docs/[...rest]": "docsets", "[id].json": "7xjson"} {
		if _, ok := parse(t, pattern).Match()(path); ok {
			t.Errorf("%s matches %q", pattern, path)
		}
	}
}

func TestFillStaysInTheSite(t *testing.T) {
	for value, want := range map[string]string{
		"": "missing or empty", "a/b": "may hold a slash", "..": "no path", "../../x": "no path", `a\b`: "no path", "a\x00": "no path",
	} {
		if _, err := parse(t, "[a]").Fill(params{"a": value}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", value, err, want)
		}
	}
	if got, _ := parse(t, "[...a]").Fill(params{"a": "/cafe\u0301/"}); got != "caf\u00e9" {
		t.Errorf("got %+q, want it trimmed and in NFC", got)
	}
}

func TestPriority(t *testing.T) {
	order := []string{"a/b", "a/[x]", "[x]/[y]", "a/[...x]", "[...x]"}
	for i, text := range order[1:] {
		if better, worse := parse(t, order[i]), parse(t, text); !better.Outranks(worse) || better.Ties(worse) {
			t.Errorf("%s does not come before %s", better, worse)
		}
	}
	if !parse(t, "[a]").Ties(parse(t, "[long]")) {
		t.Error("the name of a parameter counts")
	}
	if parse(t, "[a]").Outranks(parse(t, "[a]")) || Fixed("a").Outranks(Fixed("b")) {
		t.Error("a clash passes for a matter of priority")
	}
}
