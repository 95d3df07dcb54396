package main

import (
	"github.com/spf13/cobra"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func inspectCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "inspect FILE [DIR]",
		Short:             "Print the interface of a .pc file as JSON",
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: cobra.FixedCompletions([]string{"pc"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			return action(func(_ *cobra.Command, dir string) error {
				described, diagnostics, err := kastro.Inspect(dir, args[0])
				if printDiagnostics(dir, diagnostics, err != nil); err != nil {
					return err
				}
				return writeJSON(described)
			})(cmd, args[1:])
		},
	}
}
