// Command release builds what a release consists of: an archive for each system, one
// npm package for all of them, and their checksums. It runs at the root of a clone.
// The same sources, version and Go toolchain give the same bytes.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
)

func main() {
	version := flag.String("version", "", "the version, such as 1.2.0 (default: the commit's tag, or else 0.0.0-g<commit>)")
	names := flag.String("targets", "", "build only these, as in linux/amd64,windows/arm64 (default: all six)")
	out := flag.String("out", "dist", "the `folder` to write to")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*version, *names, *out); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func run(version, names, out string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	r := release{root: ".", out: out, log: os.Stdout, compile: target.compile}
	if r.targets, err = parseTargets(names); err != nil {
		return err
	}
	if r.version, err = findVersion(ctx, r.root, version); err != nil {
		return err
	}
	return r.write(ctx)
}
