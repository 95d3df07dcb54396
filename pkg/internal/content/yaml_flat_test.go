package content

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"
)

func TestFlatYAMLReadsAsTheLibraryDoes(t *testing.T) {
	pieces := strings.Split("a|a|b c|é|日|12|2024-03-01T08:30:00Z|null|Null|~|true|/x| |: |:|#| #|\"|\"|'|\"q\"|'r'|\\|[|]|[a, b]|, |,|{|}|?|-|&|*|!|%|<<|\t|\u00a0|\u2028|\ufeff|\x7f|\n", "|")
	random, flat := rand.New(rand.NewPCG(3, 4)), 0
	some := func(most int) (text string) {
		for range 1 + random.IntN(most) {
			text += pieces[random.IntN(len(pieces))]
		}
		return text
	}
	read := func(text string, n *yaml.Node) (*value, error) {
		return (&yamlReader{source: source{"a.yaml", text}}).read(n, false, 0)
	}
	for range 40_000 {
		text := [...]string{"k: " + some(4) + "\n", some(2) + ": v\nz: 1", "title: x\ntags: [" + some(3) + ", " + some(1) + "]\n"}[random.IntN(3)]
		ours := flatYAML(text)
		if ours == nil {
			continue
		}
		flat++
		docs, err := yamlDocuments(text)
		if err != nil {
			t.Fatalf("%q was accepted, and the library says: %v", text, err)
		}
		got, gotErr := read(text, ours)
		if want, wantErr := read(text, docs[0]); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(gotErr, wantErr) {
			t.Fatalf("%q reads differently", text)
		}
	}
	if flat < 2000 {
		t.Errorf("only %d texts were flat", flat)
	}
}
