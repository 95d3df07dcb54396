// Command size compares the script that Kastro compiles for each page of
// sites/widgets with a twin that was written directly for the same HTML. It prints
// a Markdown table, and fails if Kastro's scripts are too large. Run it from the
// root of the repository:
//
//	go run ./bench/size
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	out, err := os.MkdirTemp("", "kastro-size")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(out)) }()

	widgets, err := measure(ctx, "sites/widgets", out)
	if err != nil {
		return err
	}
	fmt.Print(table(widgets))
	return check(widgets)
}
