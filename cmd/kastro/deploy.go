package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func deployCommand() *cobra.Command {
	var options kastro.DeployOptions
	var asJSON bool
	var keep string
	dir := "."
	cmd := &cobra.Command{
		Use:   "deploy TARGET [DIR] [-- WRANGLER ARGUMENTS]",
		Short: "Build a site and send what changed to a folder, a bucket or Cloudflare",
		Example: `  kastro deploy /var/www/site --host nginx
  kastro deploy s3://bucket/prefix --dry-run
  kastro deploy cloudflare -- --name my-site`,
		Args: func(cmd *cobra.Command, args []string) (err error) {
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, options.WranglerArgs = args[:dash], args[dash:]
			}
			if len(args) < 1 || len(args) > 2 {
				return errors.New("deploy takes a target (a folder, s3://bucket/prefix or cloudflare), and perhaps the site's folder")
			}
			options.Target = args[0]
			if len(args) == 2 {
				dir = args[1]
			}
			if options.Encoding != "" && !slices.Contains([]string{"gzip", "br", "none"}, options.Encoding) {
				return fmt.Errorf("--encoding must be gzip, br or none, and not %q", options.Encoding)
			}
			for _, name := range []string{"base", "site", "compress", "host", "drafts", "strict"} {
				if options.NoBuild && cmd.Flags().Changed(name) {
					return fmt.Errorf("--%s is for the build, which --no-build leaves out", name)
				}
			}
			options.Keep, err = parseKeep(keep)
			return err
		},
		RunE: action(func(cmd *cobra.Command, _ string) error {
			endProgress := showProgress(&options.BuildOptions)
			options.Dir, options.Stdin = dir, os.Stdin
			d, err := kastro.Deploy(cmd.Context(), options)
			endProgress()
			if errors.Is(err, context.Canceled) {
				return errors.New("stopped; the site still works, and the next deploy does the rest")
			} else if d == nil {
				return err
			}
			printDiagnostics(dir, d.Diagnostics, err != nil)
			if asJSON {
				return errors.Join(printDeploymentJSON(d, options.DryRun, err == nil), err)
			} else if err == nil {
				printDeployment(d, options)
			}
			return err
		}),
	}
	addBuildFlags(cmd, &options.BuildOptions)
	addHostFlag(cmd, &options.BuildOptions)
	flags := cmd.Flags()
	flags.StringVar(&options.Out, "out", "", "the output is in `DIR` instead of dist")
	flags.BoolVar(&options.Strict, "strict", false, "fail on the build's warnings too")
	flags.BoolVar(&options.NoBuild, "no-build", false, "send the output as the last build left it")
	flags.BoolVar(&options.DryRun, "dry-run", false, "print the plan, and change nothing at the target")
	flags.StringVar(&keep, "keep", "7d", "how long old hashed files stay: a `TIME` such as 30d, 12h or 0")
	flags.StringVar(&options.Encoding, "encoding", "", "how a bucket stores pages, styles and scripts: `gzip|br|none` (default gzip)")
	flags.BoolVar(&asJSON, "json", false, "print the result as JSON")
	return cmd
}

// parseKeep reads a time.Duration, or a number of days.
func parseKeep(text string) (time.Duration, error) {
	keep, err := time.ParseDuration(text)
	if days, ok := strings.CutSuffix(text, "d"); ok {
		var n uint64
		n, err = strconv.ParseUint(days, 10, 16)
		keep = time.Duration(n) * 24 * time.Hour
	}
	switch {
	case err != nil || keep < 0:
		return 0, fmt.Errorf("--keep must be a time such as 30d, 12h or 0, and not %q", text)
	case keep == 0:
		return -1, nil // zero would be the default
	}
	return keep, nil
}

func printDeployment(d *kastro.DeployResult, options kastro.DeployOptions) {
	p := paletteOf(os.Stdout)
	var sent, bytes int
	for _, c := range d.Changes {
		note := ""
		if c.Action != "remove" {
			sent, bytes, note = sent+1, bytes+int(c.Size), " "+p.paint(dim, "("+size(int(c.Size))+")")
		}
		if options.DryRun {
			fmt.Printf("%-7s %s%s\n", c.Action, printable(c.Path), note)
		}
	}
	rest := p.paint(dim, fmt.Sprintf("(%d unchanged, %s kept)", d.Unchanged, plural(d.Kept, "old hashed file")))
	if options.DryRun {
		fmt.Printf("Would send %s (%s) to %s and remove %d %s\n", plural(sent, "file"), size(bytes), options.Target, len(d.Changes)-sent, rest)
		return
	}
	fmt.Printf("%s in %s: sent %s (%s), removed %d %s\n", p.paint(green, "Deployed to "+options.Target),
		d.Duration.Round(time.Millisecond), plural(sent, "file"), size(bytes), len(d.Changes)-sent, rest)
}

func printDeploymentJSON(d *kastro.DeployResult, dryRun, ok bool) error {
	return writeJSON(struct {
		OK           bool  `json:"ok"`
		DryRun       bool  `json:"dryRun"`
		Milliseconds int64 `json:"milliseconds"`
		*kastro.DeployResult
	}{ok, dryRun, d.Duration.Milliseconds(), d})
}
