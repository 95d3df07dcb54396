package kastro

import (
	"cmp"
	"context"
	"os"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/build"
	"github.com/kastro-ssg/kastro/pkg/internal/deploy"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Hosts returns the hosts that a build can write headers and redirects for.
func Hosts() []string { return site.Hosts() }

const defaultKeep = 7 * 24 * time.Hour

// DeployOptions says what to deploy, and where. Env also has the credentials for a
// bucket, and Console also gets what wrangler prints.
type DeployOptions struct {
	BuildOptions
	Target  string // a folder, "s3://bucket/prefix" or "cloudflare"
	NoBuild bool   // send the output as the last build left it
	DryRun  bool   // only find what would change
	// Keep is how long a hashed file stays once no page uses it. Zero is seven days,
	// and less than zero removes it at once.
	Keep time.Duration
	// Encoding is how a bucket stores pages, styles and scripts: "gzip" (the default),
	// "br" or "none".
	Encoding     string
	WranglerArgs []string // more arguments for `wrangler deploy`
	// Stdin, if it is a terminal, gives the answers to wrangler's questions, and the code
	// for a role that needs MFA.
	Stdin *os.File
}

// DeployResult is what a deploy did, or in a dry run would do. If it failed, only
// Diagnostics and Duration are set.
type DeployResult struct {
	Changes     []Change      `json:"changes"` // hashed files, other files, pages, removals
	Unchanged   int           `json:"unchanged"`
	Kept        int           `json:"kept"`        // old hashed files within their grace period
	Diagnostics []Diagnostic  `json:"diagnostics"` // the build's too
	Duration    time.Duration `json:"-"`
}

// Change is what a deploy does to one file.
type Change struct {
	// Action is "add", "update", "remove", or "replace" for a file that no deploy wrote.
	Action string `json:"action"`
	Path   string `json:"path"`
	Size   int64  `json:"size"` // the bytes sent
}

// Deploy builds a site and sends what has changed to a target. If it fails or is stopped,
// the site there still works, and the next call does the rest.
//
// The error is ErrFailed, with a DeployResult that says why, or else the context's.
func Deploy(ctx context.Context, o DeployOptions) (*DeployResult, error) {
	start := time.Now()
	d := &DeployResult{Changes: []Change{}, Diagnostics: []Diagnostic{}}
	note := func(err error) {
		var log diag.Log
		log.Add(err)
		d.Diagnostics, d.Duration = append(d.Diagnostics, newDiagnostics(log.All())...), time.Since(start)
	}
	fail := func(err error) (*DeployResult, error) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		note(err)
		return d, ErrFailed
	}
	if o.Env == nil {
		o.Env = os.Environ()
	}
	if o.Target == deploy.Cloudflare {
		if o.Host = cmp.Or(o.Host, deploy.Cloudflare); o.Host != deploy.Cloudflare {
			return fail(diag.Errorf(diag.Position{}, "a site that is built for %s cannot go to Cloudflare", o.Host).WithHint("Leave out --host."))
		}
	}
	out, err := build.OutDir(ctx, project.Options{Dir: cmp.Or(o.Dir, "."), Out: o.Out, Env: o.Env})
	if err != nil {
		return fail(err)
	}
	target, err := deploy.Open(ctx, o.Target, deploy.Options{
		Site: cmp.Or(o.Dir, "."), Out: cmp.Or(out, o.Out), Env: o.Env, Encoding: o.Encoding, Keep: cmp.Or(o.Keep, defaultKeep),
		DryRun: o.DryRun, Wrangler: o.WranglerArgs, Console: o.Console, Stdin: o.Stdin,
		Progress: func(done, total int) {
			if o.Progress != nil {
				o.Progress("deploying", done, total)
			}
		},
	})
	if err != nil {
		return fail(err)
	}
	if !o.NoBuild {
		o.standIns = deploy.IsBucket(o.Target) // which reads no host's rules
		result, err := Build(ctx, o.BuildOptions)
		if result != nil {
			d.Diagnostics = result.Diagnostics
		}
		if err != nil {
			return fail(nil)
		}
	}
	report, err := target.Deploy(ctx)
	if err != nil {
		return fail(err)
	}
	for _, change := range report.Changes {
		d.Changes = append(d.Changes, Change(change))
	}
	d.Unchanged, d.Kept = report.Unchanged, report.Kept
	note(report.Warning)
	return d, nil
}
