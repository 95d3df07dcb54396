package serve

import (
	"net"
	"os"
	"syscall"
	"testing"
)

func TestBusyPorts(t *testing.T) {
	for errno, want := range map[syscall.Errno]bool{syscall.EADDRINUSE: true, 10048: true, 10013: true, syscall.EADDRNOTAVAIL: false} {
		if got := isBusy(&net.OpError{Op: "listen", Err: os.NewSyscallError("bind", errno)}); got != want {
			t.Errorf("%d: got %v", errno, got)
		}
	}
}
