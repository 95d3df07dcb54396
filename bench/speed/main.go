// Command speed generates a blog for timing Kastro's builds.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
)

func main() {
	s := site{tool: kastroTool()}
	flag.IntVar(&s.posts, "posts", 10_000, "how many posts the blog has")
	flag.StringVar(&s.dir, "generate", "", "write Kastro's site into `DIR`")
	flag.StringVar(&s.variant, "variant", plain, "the site to generate: plain, newest or like")
	flag.Parse()
	if s.dir == "" {
		flag.Usage()
		os.Exit(2)
	}
	if err := s.generate(context.Background()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
