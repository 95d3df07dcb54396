package cache

import (
	"encoding/json"
	"reflect"
	"testing"
	"time"
)

type Embedded struct{ Flag bool }

type hidden struct{ Reached string }

type tree struct {
	Embedded
	Key      Key
	Name     string
	Signed   int
	Small    uint8
	Float    float64
	Bytes    []byte
	Raw      json.RawMessage
	Texts    []string
	Children []*tree
	Map      map[string]int
	Any      any
	Time     time.Time
	Outer    struct{ hidden }
	Left     string `json:"-"`
	private  string
}

func TestEncoding(t *testing.T) {
	full := tree{
		Embedded: Embedded{true}, Key: KeyOf("a"), Name: "not UTF-8: \xff", Signed: -300, Small: 200, Float: 0.1, Bytes: []byte{0, 1},
		Raw: json.RawMessage(`{"a": 1}`), Texts: []string{"", "b"}, Map: map[string]int{"a": 1}, Any: "text", Time: time.Unix(1e9, 0).UTC(),
		Children: []*tree{nil, {Texts: []string{}, Bytes: []byte{}, Children: []*tree{{Name: "deep"}}}},
	}
	full.Outer.Reached = "yes"
	for _, want := range []tree{{}, full} {
		given := want
		given.Left, given.private = "left out", "left out"
		data, err := Encode(&given)
		var got tree
		if err != nil || Decode(data, &got) != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v, want %+v", got, err, want)
		}
		for size := range len(data) {
			if Decode(data[:size], new(tree)) == nil {
				t.Errorf("the first %d bytes of %d were taken for the whole", size, len(data))
			}
		}
		if Decode(append(data, 0), new(tree)) == nil {
			t.Error("a byte too many went unnoticed")
		}
	}
	if _, err := Encode(&tree{Any: func() {}}); err == nil {
		t.Error("a function was encoded")
	}
}
