package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func buildCommand() *cobra.Command {
	var options kastro.BuildOptions
	var asJSON, profile bool
	cmd := &cobra.Command{
		Use:   "build [DIR]",
		Short: "Build a site into its dist folder",
		Args:  cobra.MaximumNArgs(1),
		RunE: action(func(cmd *cobra.Command, dir string) error {
			options.Dir = dir
			done := showProgress(&options)
			returned := exitIfStuck(cmd.Context())
			result, err := kastro.Build(cmd.Context(), options)
			returned()
			done()
			if result == nil {
				return err
			}
			printDiagnostics(dir, result.Diagnostics, err != nil)
			if profile && err == nil {
				defer printProfile(result)
			}
			switch {
			case asJSON:
				return errors.Join(printJSON(result, err == nil), err)
			case err != nil:
			case result.Explanation != nil:
				printExplanation(dir, result.Explanation)
			default:
				printSummary(result)
			}
			return err
		}),
	}
	addBuildFlags(cmd, &options)
	addHostFlag(cmd, &options)
	flags := cmd.Flags()
	flags.StringVar(&options.Out, "out", "", "write the output to `DIR` instead of dist")
	flags.BoolVar(&options.Strict, "strict", false, "fail on warnings too")
	flags.StringVar(&options.Explain, "explain", "", "say which components are live on the page at `ROUTE`, why, and at what cost")
	flags.BoolVar(&profile, "profile", false, "show the time of each stage, the slowest pages, and why any are never cached")
	flags.BoolVar(&asJSON, "json", false, "print the result as JSON")
	return cmd
}

// addHostFlag is for the commands whose output goes to a host. Serve is not one: in
// other tools its --host is the address to listen on.
func addHostFlag(cmd *cobra.Command, options *kastro.BuildOptions) {
	cmd.Flags().StringVar(&options.Host, "host", "", "write headers and redirects for `NAME`: "+strings.Join(kastro.Hosts(), ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("host", cobra.FixedCompletions(kastro.Hosts(), cobra.ShellCompDirectiveNoFileComp)))
}

// addBuildFlags adds the flags that every command that builds has.
func addBuildFlags(cmd *cobra.Command, options *kastro.BuildOptions) {
	modes := []string{"fast", "max", "off"}
	options.Console = os.Stderr
	flags := cmd.Flags()
	flags.StringVar(&options.Base, "base", "", "serve the site under `/path/`")
	flags.StringVar(&options.Site, "site", "", "the `URL` of the host, such as https://example.com")
	flags.StringVar(&options.Compress, "compress", "", "how hard to compress: `fast|max|off` (default fast)")
	flags.BoolVar(&options.Drafts, "drafts", false, "build drafts too")
	flags.BoolVar(&options.NoCache, "no-cache", false, "neither read nor write the cache in .kastro")
	flags.IntVar(&options.Jobs, "jobs", 0, "render `N` pages at once (default: one for each core)")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("compress", cobra.FixedCompletions(modes, cobra.ShellCompDirectiveNoFileComp)))
	cmd.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if flags.Changed("compress") && !slices.Contains(modes, options.Compress) {
			return fmt.Errorf("--compress must be fast, max or off, and not %q", options.Compress)
		}
		if flags.Changed("host") && !slices.Contains(kastro.Hosts(), options.Host) {
			return fmt.Errorf("--host must be one of %s, and not %q", strings.Join(kastro.Hosts(), ", "), options.Host)
		}
		if flags.Changed("jobs") && options.Jobs < 1 {
			return errors.New("--jobs must be 1 or more")
		}
		return nil
	}
}

func writeJSON(value any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func printJSON(result *kastro.Result, ok bool) error {
	return writeJSON(struct {
		OK           bool  `json:"ok"`
		Milliseconds int64 `json:"milliseconds"`
		*kastro.Result
	}{ok, result.Duration.Milliseconds(), result})
}
