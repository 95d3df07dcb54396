package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector sets how far the heap may grow before the next collection, now and
// after each one. Go's default, to double it, has a small site collect all the time,
// and a large one hold twice the memory that it needs.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const mib = 1 << 20
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	live := max(sample[0].Value.Uint64(), 4*mib) // Go's own floor, which the percentage scales too
	room := max(48*mib, min(live, 160*mib), live/4)
	debug.SetGCPercent(int(100 * room / live))
	runtime.AddCleanup(new(*byte), func(struct{}) { paceCollector() }, struct{}{})
}
