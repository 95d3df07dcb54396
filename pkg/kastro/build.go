// Package kastro builds and serves Kastro sites. It is all of the public Go API, and
// all that the kastro command uses.
package kastro

import (
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/build"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// BuildOptions says what to build. The zero value builds the working directory into
// its dist folder.
type BuildOptions struct {
	Dir string // the site
	Out string // the output folder

	// These take the place of the config's values.
	Site     string // such as "https://example.com"
	Base     string // such as "/docs/"
	Compress string // "fast", "max" or "off"
	Host     string // one of Hosts

	NoCache bool      // neither read nor write the cache in .kastro
	Drafts  bool      // build the entries that are marked as drafts
	Strict  bool      // a warning fails the build
	Jobs    int       // how many pages render at once; zero is one for each core
	Env     []string  // "NAME=value" pairs for the site's code; nil is the process's own
	Console io.Writer // gets what the site's code logs; nil discards it
	// Progress is told of each page or file that a stage is done with, from any
	// goroutine. The stage's name is for people to read.
	Progress func(stage string, done, total int)
	Explain  string // the URL of a page for Result.Explanation
	// Transforms change each page's tree in this order, after those of the config.
	Transforms []Transform

	standIns bool
}

// ErrFailed says that a site has faults. They are in the Result's Diagnostics.
var ErrFailed = errors.New("the site has faults")

// Build builds a site. Unless it succeeds, the previous output stays whole.
//
// The error is ErrFailed, with a Result that says why, or else the context's.
func Build(ctx context.Context, options BuildOptions) (*Result, error) {
	result, _, err := run(ctx, options)
	return result, err
}

func run(ctx context.Context, o BuildOptions) (*Result, *build.Report, error) {
	start := time.Now()
	report, err := build.Run(ctx, o.internal())
	if err != nil {
		return nil, nil, err
	}
	result := newResult(report)
	result.Duration = time.Since(start)
	if report.Failed {
		return result, report, ErrFailed
	}
	return result, report, nil
}

func (o BuildOptions) internal() build.Options {
	if o.Dir == "" {
		o.Dir = "."
	}
	if o.Env == nil {
		o.Env = os.Environ()
	}
	return build.Options{
		Options: project.Options{
			Dir: o.Dir, Out: o.Out, Flags: site.Flags{Site: o.Site, Base: o.Base, Compress: o.Compress, Host: o.Host},
			NoCache: o.NoCache, Drafts: o.Drafts, Strict: o.Strict, Jobs: max(o.Jobs, 0), Env: o.Env, Console: o.Console,
			Transforms: internalTransforms(o.Transforms),
		},
		Progress: o.Progress, Explain: o.Explain, StandIns: o.standIns,
	}
}
