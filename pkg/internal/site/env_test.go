package site

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

func TestEnvOrder(t *testing.T) {
	env, err := LoadEnv(newTree(t, map[string]string{
		".env":                  "A=1\nB=1\nC=1\nD=1\nE=$replaced\nALL=$A$B$C$D$E\nLIST=a",
		".env.local":            "B=2\nC=2\nD=2\nLIST=$LIST,b",
		".env.production":       "C=3\nD=3",
		".env.production.local": "D=4",
		".env.development":      "A=no",
	}), "production", []string{"E=$5=", `=C:=C:\`})
	want := map[string]string{"A": "1", "B": "2", "C": "3", "D": "4", "E": "$5=", "ALL": "1234$5=", "LIST": "a,b"}
	if err != nil || !maps.Equal(env.Values, want) {
		t.Errorf("got %v, %v", env.Values, err)
	}
	if _, err := LoadEnv(newTree(t, map[string]string{".env/bin/python": ""}), "production", nil); err != nil {
		t.Errorf("a folder named .env: %v", err)
	}
}

func TestEnvValues(t *testing.T) {
	for line, want := range map[string]string{
		"export A = b c ":         "b c",
		"A: b":                    "b",
		"\u00a0A=b\u00a0":         "b",
		"\uFEFFA=b":               "b",
		"A=":                      "",
		"A= # none":               "",
		"A=b # c # d":             "b",
		"A=#fff":                  "#fff",
		"A=https://x.test/?a=b#c": "https://x.test/?a=b#c",
		"A=à":                     "à",
		`A="b # c" # d`:           "b # c",
		"A=\"b\nc\\nd\"":          "b\nc\nd",
		`A="say \"hi\""`:          `say "hi"`,
		`A="C:\Users\\"`:          `C:\Users\`,
		"A=`it's \"x\"`":          `it's "x"`,
		`A='$2a$host\n'`:          `$2a$host\n`,
		`A=$5 or 5$, \$host`:      "$5 or 5$, $host",
		`A="${host}s $host"`:      "hs h",
		"A=${none:-${host}}":      "h",
		"A=${empty:-b-c}":         "b-c",
		"A=${empty-b}":            "",
		"A=$LATER":                "z",
	} {
		env, err := LoadEnv(newTree(t, map[string]string{".env": "# first\n" + line + "\nLATER=z"}), "x", []string{"host=h", "empty="})
		if got, ok := env.Values["A"]; !ok || got != want || env.Values["LATER"] != "z" {
			t.Errorf("%s: got %q, %v; want %q", line, got, err, want)
		}
	}
}

func TestEnvFaultsShowNoValue(t *testing.T) {
	doubling := "V0=secret\n"
	for i := range 40 {
		doubling += fmt.Sprintf("V%d=$V%d$V%d\n", i+1, i, i)
	}
	for text, want := range map[string][]string{
		"A=\"1\n2\"\nsecret\nB C=secret": {".env:3: this line is not", ".env:4: this line is not"},
		"\nA=\"secret\nmore secret":      {".env:2: the quote around the value of A is never closed"},
		"A='it's secret'":                {".env:1: the value of A goes on after"},
		"A=“secret”":                     {"curly quote"},
		"A = #secret":                    {"may be a value or a comment"},
		"A=pa$secret\nB=$A":              {".env:1: the value of A has a $"},
		"A=secret$B\nB=$A":               {"depends on itself"},
		"A=çğ\nB=secret\xe9":             {".env:2:9: "},
		doubling:                         {"grows to more than"},
	} {
		_, err := LoadEnv(newTree(t, map[string]string{".env": text}), "x", nil)
		wantFaults(t, err, want...)
		for _, d := range diag.From(err) {
			if strings.Contains(d.Message+d.Hint, "secret") || d.LineText != "" {
				t.Errorf("%#v shows a value", *d)
			}
		}
	}
}

func TestIsPublic(t *testing.T) {
	for name, want := range map[string]bool{"PUBLIC_A": true, "SITE": true, "PUBLIC": false, "public_a": false, "SITE_KEY": false, "A_PUBLIC_B": false} {
		if IsPublic(name) != want {
			t.Errorf("IsPublic(%q) = %v", name, !want)
		}
	}
}
