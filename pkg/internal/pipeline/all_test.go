package pipeline

import (
	"slices"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

func TestBatches(t *testing.T) {
	var pages []*Page
	for _, count := range []int{1, 2, 300} {
		r := &route.Route{}
		for range count {
			pages = append(pages, &Page{Output: &plan.Output{Route: r}})
		}
	}
	all := batches(pages, 2)
	if !slices.Equal(slices.Concat(all...), pages) {
		t.Fatal("the batches are not the pages in order")
	}
	if got := []int{len(all[0]), len(all[1]), len(all[2]), len(all[len(all)-1])}; !slices.Equal(got, []int{1, 2, maxBatch, 1}) {
		t.Errorf("the first three batches and the last have %v pages", got)
	}
}
