package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func serveCommand() *cobra.Command {
	var options kastro.ServeOptions
	var open bool
	cmd := &cobra.Command{
		Use:   "serve [DIR]",
		Short: "Serve a site while you edit it",
		Args: cobra.MatchAll(cobra.MaximumNArgs(1), func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("port") && (options.Port < 1 || options.Port > 65535) {
				return errors.New("--port must be from 1 to 65535")
			}
			if cmd.Flags().Changed("compress") && !options.Production {
				return errors.New("--compress needs --production, since the development server compresses nothing")
			}
			return nil
		}),
		RunE: action(func(cmd *cobra.Command, dir string) error {
			options.Dir = dir
			options.Ready = func(url string, result *kastro.Result) {
				if options.Production {
					printDiagnostics(dir, result.Diagnostics, false)
					printSummary(result)
					fmt.Println()
				}
				fmt.Printf("Serving at %s (Ctrl+C stops)\n", url)
				if !options.Production {
					fmt.Printf("Workbench at %s_kastro/\n", url)
				}
				if open {
					openBrowser(url)
				}
			}
			options.Report = func(diagnostics []kastro.Diagnostic) { printDiagnostics(dir, diagnostics, false) }
			options.Loaded = printLoad
			result, err := kastro.Serve(cmd.Context(), options)
			if errors.Is(err, kastro.ErrFailed) {
				printDiagnostics(dir, result.Diagnostics, true)
			}
			return err
		}),
	}
	addBuildFlags(cmd, &options.BuildOptions)
	flags := cmd.Flags()
	flags.BoolVar(&options.Production, "production", false, "build once, and serve the output as a host would")
	flags.BoolVar(&open, "open", false, "open the site in a browser")
	flags.IntVar(&options.Port, "port", 0, "listen on port `N` (default: 4321, or the next free one)")
	flags.StringVar(&options.Listen, "listen", "", "listen on `ADDR` (default 127.0.0.1)")
	return cmd
}

func printLoad(load kastro.Load) {
	what := "Loaded " + plural(load.Pages, "page")
	if n := len(load.Changed); n == 1 {
		what = "Read " + printable(load.Changed[0])
	} else if n > 1 {
		what = "Read " + plural(n, "change")
	}
	p := paletteOf(os.Stdout)
	if what += fmt.Sprintf(" in %d ms", load.Duration.Milliseconds()); load.Failed {
		what = p.paint(red, "The site has errors.") + " Waiting for a change."
	}
	fmt.Println(p.paint(dim, time.Now().Format(time.TimeOnly)), what)
}

// openBrowser shows a URL in the program that BROWSER names, or else in the system's.
func openBrowser(url string) {
	cmd := exec.Command("xdg-open", url)
	switch browser := os.Getenv("BROWSER"); {
	case browser != "":
		cmd = exec.Command(browser, url)
	case runtime.GOOS == "darwin":
		cmd = exec.Command("open", url)
	case runtime.GOOS == "windows":
		cmd = exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	}
	go func() {
		if err := cmd.Run(); err != nil {
			fmt.Fprintf(os.Stderr, "kastro: cannot open a browser: %v\n  Go to %s yourself, or set BROWSER to a program.\n", err, url)
		}
	}()
}
