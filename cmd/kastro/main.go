// On Windows, pnpm and npm's workspaces link packages by junctions. Without this
// setting, neither esbuild nor filepath.EvalSymlinks follows one.
//go:debug winsymlink=0

// Command kastro builds and serves static sites. It is a thin layer over pkg/kastro,
// with one file for each command.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

func main() {
	paceCollector()
	os.Exit(run())
}

// failure is an error of a command that was used correctly.
type failure struct{ error }

// action adapts a command's work, so that its errors are not taken for wrong usage.
func action(work func(cmd *cobra.Command, dir string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := work(cmd, append(args, ".")[0]); err != nil {
			return failure{err}
		}
		return nil
	}
}

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	root := &cobra.Command{
		Use:           "kastro",
		Short:         "Kastro builds static sites from components, and ships no runtime",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetVersionTemplate("kastro {{.Version}}\n")
	root.AddCommand(newCommand(), buildCommand(), checkCommand(), deployCommand(), inspectCommand(), serveCommand(), versionCommand())
	cmd, err := root.ExecuteContextC(ctx)
	failed, isFailure := errors.AsType[failure](err)
	switch {
	case err == nil:
		return 0
	case !isFailure:
		fmt.Fprintf(os.Stderr, "kastro: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return exitUsage
	case errors.Is(failed.error, context.Canceled):
		fmt.Fprintln(os.Stderr, "kastro: stopped; the output is as it was")
	case !errors.Is(failed.error, kastro.ErrFailed): // that one has been explained
		fmt.Fprintf(os.Stderr, "kastro: %v\n", err)
	}
	return exitFailed
}
