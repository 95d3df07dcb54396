package kastro

import (
	"context"
	"errors"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/serve"
)

// ServeOptions says what to serve, and where.
type ServeOptions struct {
	BuildOptions
	// Production serves the built output as a host would. It must be set: this version
	// has no other way to serve.
	Production bool
	Listen     string // the address; loopback by default
	Port       int    // zero is 4321, or the next one that is free
	// Ready is called once the site is built and can be reached at url.
	Ready func(url string, result *Result)
}

const defaultPort = 4321

// Serve builds a site and serves it until the context ends, which is no error. If it
// cannot start, the error is ErrFailed, with a Result that says why.
func Serve(ctx context.Context, options ServeOptions) (*Result, error) {
	if !options.Production {
		return nil, errors.New("this version of Kastro serves only the production build")
	}
	result, report, err := run(ctx, options.BuildOptions)
	if err != nil {
		return result, err
	}
	fail := func(err error) (*Result, error) {
		var log diag.Log
		log.Add(err)
		return &Result{Diagnostics: append(result.Diagnostics, newDiagnostics(log.All())...)}, ErrFailed
	}
	handler, err := serve.Static(report.Out, report.Config.Base, report.Config.TrailingSlash)
	if err != nil {
		return fail(err)
	}
	port := options.Port
	if port == 0 {
		port = defaultPort
	}
	listener, err := serve.Listen(options.Listen, port, options.Port != 0)
	if err != nil {
		return fail(err)
	}
	if options.Ready != nil {
		options.Ready("http://"+listener.Addr().String()+report.Config.Base, result)
	}
	return result, serve.Run(ctx, listener, handler)
}
