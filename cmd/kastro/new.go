package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func newCommand() *cobra.Command {
	var theme string
	var tailwind bool
	themes, choices := append(kastro.Themes(), "none"), strings.Join(kastro.Themes(), ", ")+" or none"
	cmd := &cobra.Command{
		Use:               "new DIR",
		Short:             "Start a site with a built-in theme, or with none",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		PreRunE: func(cmd *cobra.Command, _ []string) error {
			if tailwind && !cmd.Flags().Changed("theme") {
				theme = "none"
			}
			if !slices.Contains(themes, theme) {
				return fmt.Errorf("--theme must be %s, not %q", choices, theme)
			}
			if tailwind && theme != "none" {
				return fmt.Errorf("--tailwind needs --theme none, since the theme %s has styles of its own", theme)
			}
			return nil
		},
		RunE: action(func(_ *cobra.Command, dir string) error {
			files, err := kastro.New(kastro.NewOptions{Dir: dir, Theme: theme, Tailwind: tailwind})
			if err != nil {
				return err
			}
			kind := theme
			if theme == "none" {
				kind = "plain"
			}
			fmt.Printf("Started a %s site in %s:\n\n  %s\n\n", kind, dir, strings.Join(files, "\n  "))
			if strings.ContainsAny(dir, " '&;()") {
				dir = `"` + dir + `"`
			}
			if tailwind {
				fmt.Printf("Set it up:   npm install --prefix %s\n", dir)
			}
			fmt.Printf("Look at it:  kastro serve %s\nBuild it:    kastro build %[1]s\n", dir)
			return nil
		}),
	}
	cmd.Flags().StringVar(&theme, "theme", "blog", choices)
	cmd.Flags().BoolVar(&tailwind, "tailwind", false, "set up Tailwind CSS, in a site with no theme")
	_ = cmd.RegisterFlagCompletionFunc("theme", cobra.FixedCompletions(themes, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	return cmd
}
