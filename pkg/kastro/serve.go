package kastro

import (
	"cmp"
	"context"
	"net"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/serve"
)

// ServeOptions says what to serve, and where.
type ServeOptions struct {
	// In development, drafts are always shown, and of the rest only Dir, Site, Base,
	// NoCache, Jobs, Env, Console and Transforms have a say.
	BuildOptions
	// Production builds the site once, and serves the output as a host would.
	Production bool
	Listen     string // the address; loopback by default
	Port       int    // zero is 4321, or the next one that is free
	// Ready is called once the site can be reached at url. In development that is at
	// once: the result is empty, and url lacks the base, which it redirects to.
	Ready func(url string, result *Result)

	// These two are for development. They are called after Ready, one at a time.

	// Report gets errors and warnings as they are found, and not again while they last.
	Report func([]Diagnostic)
	// Loaded is called when the site has been read, at the start and after a change.
	Loaded func(Load)
}

// Load is one reading of a site in development. Its pages are made later, on request.
type Load struct {
	Changed  []string // files and folders, relative to the site; none at the start
	Pages    int
	Duration time.Duration
	Failed   bool
}

const defaultPort = 4321

// Serve serves a site until the context ends, which is no error. If it cannot start,
// the error is ErrFailed, with a Result that says why.
//
// By default it serves the sources, makes each page on request, and reloads the tabs
// that a change affects. Faults in the site do not stop it then.
func Serve(ctx context.Context, options ServeOptions) (*Result, error) {
	if !options.Production {
		return develop(ctx, options)
	}
	result, report, err := run(ctx, options.BuildOptions)
	if err != nil {
		return result, err
	}
	handler, err := serve.Static(report.Out, report.Config)
	if err != nil {
		return failedToServe(result, err)
	}
	handler = serve.WithRedirects(handler, report.Config, report.Moved)
	listener, err := options.listen()
	if err != nil {
		return failedToServe(result, err)
	}
	if options.Ready != nil {
		options.Ready("http://"+listener.Addr().String()+report.Config.Base, result)
	}
	return result, serve.Run(ctx, listener, handler)
}

func develop(ctx context.Context, options ServeOptions) (*Result, error) {
	result := &Result{Pages: []Page{}, Diagnostics: []Diagnostic{}}
	listener, err := options.listen()
	if err != nil {
		return failedToServe(result, err)
	}
	ready := make(chan struct{})
	dev, err := serve.NewDev(ctx, serve.DevOptions{
		Options: options.internal().Options,
		Report: func(diagnostics []diag.Diagnostic) {
			<-ready
			if options.Report != nil {
				options.Report(newDiagnostics(diagnostics))
			}
		},
		Loaded: func(load serve.Load) {
			<-ready
			if options.Loaded != nil {
				options.Loaded(Load{Changed: load.Changed, Pages: load.Pages, Duration: load.Took, Failed: load.Failed})
			}
		},
	})
	if err != nil {
		_ = listener.Close() // it has had no use
		return failedToServe(result, err)
	}
	defer dev.Close()
	if options.Ready != nil {
		options.Ready("http://"+listener.Addr().String()+"/", result)
	}
	close(ready)
	return result, serve.Run(ctx, listener, dev)
}

func (o ServeOptions) listen() (net.Listener, error) {
	return serve.Listen(o.Listen, cmp.Or(o.Port, defaultPort), o.Port != 0)
}

func failedToServe(result *Result, err error) (*Result, error) {
	var log diag.Log
	log.Add(err)
	return &Result{Diagnostics: append(result.Diagnostics, newDiagnostics(log.All())...)}, ErrFailed
}
