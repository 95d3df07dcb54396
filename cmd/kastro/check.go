package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func checkCommand() *cobra.Command {
	options := kastro.BuildOptions{Console: os.Stderr}
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "check [DIR]",
		Short:             "Find a site's faults and type errors, and write no output",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: action(func(cmd *cobra.Command, dir string) error {
			options.Dir = dir
			result, err := kastro.Check(cmd.Context(), options)
			if result == nil {
				return err
			}
			printDiagnostics(dir, result.Diagnostics, err != nil)
			switch {
			case asJSON:
				return errors.Join(printCheckJSON(result, err == nil), err)
			case result.TypesSkipped != "":
				if err == nil {
					fmt.Println("The site builds.")
				}
				fmt.Printf("Types were not checked: %s.\n", result.TypesSkipped)
			case err == nil:
				fmt.Println("The site builds, and tsc finds no errors.")
			}
			return err
		}),
	}
	cmd.Flags().BoolVar(&options.Strict, "strict", false, "fail on warnings too")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	return cmd
}

func printCheckJSON(result *kastro.CheckResult, ok bool) error {
	return writeJSON(struct {
		OK           bool  `json:"ok"`
		Milliseconds int64 `json:"milliseconds"`
		*kastro.CheckResult
	}{ok, result.Duration.Milliseconds(), result})
}
