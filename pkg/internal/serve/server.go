package serve

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/workbench"
)

const (
	maxPort     = 65535
	portsTried  = 100
	stopTimeout = 2 * time.Second
)

// Listen opens a port on the address addr, which is loopback if empty. Unless
// fixed is set, a busy port gives way to the next free one. Port 0 is any port.
func Listen(addr string, port int, fixed bool) (net.Listener, error) {
	var nowhere diag.Position
	host := cmp.Or(strings.Trim(addr, "[]"), "127.0.0.1")
	if _, _, err := net.SplitHostPort(addr); err == nil {
		return nil, diag.Errorf(nowhere, "cannot listen on %s: the address must have no port", addr).
			WithHint("Give the address with --listen, and the port with --port.")
	}
	if port < 0 || port > maxPort {
		return nil, diag.Errorf(nowhere, "%d is not a port", port).WithHint("Give --port a number from 1 to %d.", maxPort)
	}
	last := min(port+portsTried-1, maxPort)
	for try := port; try <= last; try++ {
		l, err := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(try)))
		switch {
		case err == nil:
			return l, nil
		case errors.Is(err, fs.ErrPermission):
			return nil, diag.Errorf(nowhere, "you may not listen on port %d", try).WithHint("Choose one above 1023 with --port.")
		case !isBusy(err):
			return nil, diag.Errorf(nowhere, "cannot listen on %s: %v", host, cmp.Or(errors.Unwrap(err), err)).
				WithHint("Give --listen an address of this machine, such as 127.0.0.1, or 0.0.0.0 for all of them.")
		case fixed:
			return nil, diag.Errorf(nowhere, "port %d is in use", port).
				WithHint("Stop the program that has it, or leave out --port to get a free one.")
		}
	}
	return nil, diag.Errorf(nowhere, "ports %d to %d are all in use", port, last).WithHint("Choose another with --port.")
}

func isBusy(err error) bool {
	// Windows has a number of its own, and another for the ranges that Hyper-V and WSL hold.
	const wsaAddrInUse, wsaAccess = syscall.Errno(10048), syscall.Errno(10013)
	return errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, wsaAddrInUse) || errors.Is(err, wsaAccess)
}

// Run serves h on l until ctx is done, gives open requests a moment to finish,
// and returns nil. It closes l.
func Run(ctx context.Context, l net.Listener, h http.Handler) error {
	if addr, ok := l.Addr().(*net.TCPAddr); ok && addr.IP.IsLoopback() {
		h = localOnly(h)
	}
	// No write timeout: a video may take any time to download.
	server := &http.Server{
		Handler:           h,
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(l) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
	defer cancel()
	if server.Shutdown(grace) != nil {
		_ = server.Close() // whatever is still open is cut off
	}
	if err := <-failed; !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// localOnly refuses a request for a foreign host. Any web page could otherwise
// read the site, by pointing a name of its own at 127.0.0.1.
func localOnly(h http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !workbench.IsLocalHost(r.Host) {
			http.Error(w, "403 this server answers only to localhost. To serve other names, start it with --listen 0.0.0.0.", http.StatusForbidden)
			return
		}
		h.ServeHTTP(w, r)
	})
}
