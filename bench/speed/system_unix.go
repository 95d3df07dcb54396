//go:build unix

package main

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// peakOf returns the most memory that a process, or any one of its children, held.
// Linux starts the count at what the parent held, so a peak no higher than that is unknown, and 0.
func peakOf(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // it has 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	var own syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &own) != nil || peak <= int64(own.Maxrss) { //nolint:unconvert // as above
		return 0
	}
	return peak << 10
}

// flushDisks goes through the command because the call's signature differs by system.
func flushDisks() { _ = exec.Command("sync").Run() }
