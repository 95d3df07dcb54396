package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func serveCommand() *cobra.Command {
	var options kastro.ServeOptions
	cmd := &cobra.Command{
		Use:   "serve [DIR] --production",
		Short: "Build a site, and serve it as a host would",
		Args: cobra.MatchAll(cobra.MaximumNArgs(1), func(cmd *cobra.Command, _ []string) error {
			if !options.Production {
				return errors.New("this version serves only the production build; add --production")
			}
			if cmd.Flags().Changed("port") && (options.Port < 1 || options.Port > 65535) {
				return errors.New("--port must be from 1 to 65535")
			}
			return nil
		}),
		RunE: action(func(cmd *cobra.Command, dir string) error {
			options.Dir = dir
			options.Ready = func(url string, result *kastro.Result) {
				printDiagnostics(dir, result.Diagnostics, false)
				printSummary(result)
				fmt.Printf("\nServing at %s (Ctrl+C stops)\n", url)
			}
			result, err := kastro.Serve(cmd.Context(), options)
			if errors.Is(err, kastro.ErrFailed) {
				printDiagnostics(dir, result.Diagnostics, true)
			}
			return err
		}),
	}
	addBuildFlags(cmd, &options.BuildOptions)
	flags := cmd.Flags()
	flags.BoolVar(&options.Production, "production", false, "serve the built output")
	flags.IntVar(&options.Port, "port", 0, "listen on port `N` (default: 4321, or the next free one)")
	flags.StringVar(&options.Listen, "listen", "", "listen on `ADDR` (default 127.0.0.1)")
	return cmd
}
