package parallel

import (
	"sync"
	"testing"
)

// With one job, the first items could never end unless the last ran while they wait.
func TestWorkGoesOnPastThoseThatWait(t *testing.T) {
	var waiting sync.WaitGroup
	waiting.Add(1)
	done := make([]int, 10)
	err := EachWaiting(t.Context(), 1, []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, func(i int, stepAside func()) {
		if done[i]++; i == 9 {
			waiting.Done()
		} else if i%2 == 0 {
			stepAside()
			stepAside()
			waiting.Wait()
		}
	})
	for i, n := range done {
		if n != 1 || err != nil {
			t.Errorf("item %d was done %d times: %v", i, n, err)
		}
	}
}
