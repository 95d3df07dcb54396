package build

import "time"

// StageTime is how long a stage took.
type StageTime struct {
	Name string
	Took time.Duration
}

type stopwatch struct {
	last   time.Time
	stages []StageTime
}

func newStopwatch() *stopwatch { return &stopwatch{last: time.Now()} }

// lap ends a stage.
func (s *stopwatch) lap(name string) {
	now := time.Now()
	s.stages = append(s.stages, StageTime{name, now.Sub(s.last)})
	s.last = now
}
