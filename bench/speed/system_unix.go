//go:build unix

package main

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// peakOf returns the most memory that a process, or any one of its children, held.
// Linux starts the count at what the parent held, so this command must stay small.
func peakOf(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // it has 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}

// flushDisks goes through the command because the call's signature differs by system.
func flushDisks() { _ = exec.Command("sync").Run() }
