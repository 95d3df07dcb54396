package deploy

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"math/rand/v2"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/minio/minio-go/v7"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const (
	attempts   = 7
	firstPause = 200 * time.Millisecond // doubled each time, which makes about 10 s in all
	stallLimit = time.Minute            // with no byte moving either way
)

// retry repeats a request while its failure may pass, and counts afresh after one that made
// progress. The client's own retries would miss an answer that breaks off in its body, and
// the request for a bucket's region.
func (b *bucket) retry(ctx context.Context, verb, name string, try func() (progressed bool, err error)) error {
	for failures := 0; ; {
		progressed, err := try()
		if err == nil {
			return nil
		} else if ctx.Err() != nil {
			return ctx.Err()
		}
		if progressed {
			failures = 0
		}
		failures++
		if failures == attempts || !mayPass(err) {
			return b.explain(verb, name, err)
		}
		pause := b.pause << (failures - 1)
		if err := sleep(ctx, pause/2+rand.N(pause/2+1)); err != nil {
			return err
		}
	}
}

func mayPass(err error) bool {
	if answer := minio.ToErrorResponse(err); answer.StatusCode != 0 {
		return answer.StatusCode >= 500 && answer.StatusCode != http.StatusNotImplemented ||
			answer.StatusCode == http.StatusRequestTimeout || answer.StatusCode == http.StatusTooManyRequests ||
			slices.Contains([]string{"RequestTimeout", "IncompleteBody", "OperationAborted"}, answer.Code)
	}
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		return !lookup.IsNotFound
	}
	_, hasNoCredentials := errors.AsType[*diag.Diagnostic](err) // the SDK has tried again itself
	return !hasNoCredentials && asUntrusted(err) == nil && !errors.Is(err, http.ErrSchemeMismatch)
}

const untrustedHint = "If you trust the server's own authority, name a file with its certificate in AWS_CA_BUNDLE."

// asUntrusted returns the reason why a server's certificate was refused, or nil.
func asUntrusted(err error) error {
	if untrusted, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return untrusted.Err
	}
	return nil
}

// newTransport adds a limit on stalls to the client's own, which stop at an answer's
// headers. A limit on a whole request would fail a large file on a slow line.
func newTransport(roots *x509.CertPool, limit time.Duration) (*http.Transport, error) {
	transport, err := minio.DefaultTransport(true)
	if err != nil {
		return nil, err
	}
	if roots != nil {
		transport.TLSClientConfig.RootCAs = roots
	}
	dial := transport.DialContext
	transport.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return watchedConn{conn, limit}, nil
	}
	return transport, nil
}

type watchedConn struct {
	net.Conn
	limit time.Duration
}

func (c watchedConn) Read(p []byte) (int, error) {
	_ = c.SetDeadline(time.Now().Add(c.limit)) // if that fails, so does the read
	return c.Conn.Read(p)
}

func (c watchedConn) Write(p []byte) (int, error) {
	_ = c.SetDeadline(time.Now().Add(c.limit))
	return c.Conn.Write(p)
}
