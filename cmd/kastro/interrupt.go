package main

import (
	"context"
	"fmt"
	"os"
	"time"
)

// grace is how long a build may take to wind down after an interrupt.
const grace = time.Second

// exitIfStuck ends the process if an interrupted build has not returned in time, as when it is
// inside an encoder or esbuild, which cannot be stopped. A build is safe to kill at any point.
// The caller calls the result once the build has returned.
func exitIfStuck(ctx context.Context) (returned func()) {
	done := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		select {
		case <-done:
		case <-time.After(grace):
			fmt.Fprintln(os.Stderr, "kastro: stopped; the next build tidies up")
			os.Exit(exitFailed)
		}
	})
	return func() {
		cancel()
		close(done)
	}
}
