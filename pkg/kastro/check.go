package kastro

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/typings"
)

// CheckResult is what came of a check.
type CheckResult struct {
	Diagnostics []Diagnostic `json:"diagnostics"` // the build's and tsc's, in source order
	// TypesSkipped says why the types were not checked. It is empty if they were.
	TypesSkipped string        `json:"typesSkipped,omitempty"`
	Duration     time.Duration `json:"-"`
}

// Check finds the faults that Build would, and then runs the site's own tsc if it has
// one. Of the site's files it writes only the types in .kastro. It ignores the options
// Out, Compress and Explain.
//
// The error is ErrFailed, with a CheckResult that says why. Any other has no result.
func Check(ctx context.Context, options BuildOptions) (*CheckResult, error) {
	start := time.Now()
	// Files that clash are found only as they are put in place, and merely opening
	// dist would create it and wait for its lock.
	scratch, err := os.MkdirTemp("", "kastro-check-")
	if err != nil {
		return nil, fmt.Errorf("making a folder for the trial build: %w", err)
	}
	defer func() { _ = os.RemoveAll(scratch) }() // the system clears out what is left
	options.Out, options.Compress, options.Explain = scratch, "off", ""
	_, report, err := run(ctx, options)
	if report == nil {
		return nil, err
	}

	var log diag.Log
	for _, d := range report.Diagnostics {
		log.Add(&d)
	}
	result := &CheckResult{TypesSkipped: typings.ErrNotLoaded.Error()}
	if report.TypesSkipped != "" {
		result.TypesSkipped = report.TypesSkipped
	} else if report.Root != "" {
		tree, err := site.Open(report.Root)
		if err != nil {
			return nil, err
		}
		result.TypesSkipped = typings.Check(ctx, tree, report.Types, &log)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	result.Diagnostics, result.Duration = newDiagnostics(log.All()), time.Since(start)
	if log.Failed() || options.Strict && len(result.Diagnostics) > 0 {
		return result, ErrFailed
	}
	return result, nil
}
