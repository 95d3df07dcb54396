package kastro_test

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func TestChangesToFilesBesideAPageReachIt(t *testing.T) {
	dir := write(t, `
-- src/pages/a.html --
<link rel="stylesheet" href="a.css"><p data-file="new.txt">
-- src/pages/b.mdx --
export const Link = ({ to }) => <a href={to}>x</a>;

<Link to="./b.txt" /> <a href="./c.txt">y</a>
-- src/pages/a.css --
@import "b.css";
-- src/pages/b.css --
-- src/pages/b.txt --
-- src/pages/c.txt --
`)
	last := build(t, kastro.BuildOptions{Dir: dir, Compress: "off"})
	for _, file := range []string{"b.css", "new.txt", "b.txt", "c.txt"} {
		if err := os.WriteFile(filepath.Join(dir, "src/pages", file), []byte("/* changed */"), 0o666); err != nil {
			t.Fatal(err)
		}
		got := build(t, kastro.BuildOptions{Dir: dir, Compress: "off"})
		clean := build(t, kastro.BuildOptions{Dir: dir, Compress: "off", NoCache: true, Out: t.TempDir()})
		if maps.Equal(got, last) || !maps.Equal(got, clean) {
			t.Errorf("after a change to %s, the output is\n%q\nand that of a clean build\n%q", file, got, clean)
		}
		last = got
	}
}
