package cache

import (
	"strconv"
	"testing"
)

func TestShrinkKeepsWhatIsInUse(t *testing.T) {
	s, kept := InMemory(), KeyOf("kept")
	s.Put(kept, nil, make([]byte, 1000))
	for i := range 100 {
		s.Put(KeyOf(strconv.Itoa(i)), nil, make([]byte, 1000))
		if _, ok := s.Large(kept); !ok {
			t.Fatalf("the record in use was dropped in round %d", i)
		}
		if s.Shrink(5000); len(s.records) > 4 {
			t.Fatalf("%d records are left in round %d", len(s.records), i)
		}
	}
	s.Large(kept)
	if s.Shrink(10); len(s.records) > 0 {
		t.Error("a record in use outlasts the limit")
	}
}
