package main

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const sharpVersion = "0.35.6"

//go:embed sharp.mjs
var sharpScript []byte

// build makes a page that shows every photo, without the cache.
func build(ctx context.Context, site, out, format string, o options) error {
	var imports, tags string
	for i := range o.photos {
		imports += fmt.Sprintf("import Photo%d from \"../photos/%d.jpg\";\n", i, i)
		tags += fmt.Sprintf(`<Photo%d width={%d} format="%s" alt="" />`, i, o.width, format)
	}
	page := imports + "export default () => <main>" + tags + "</main>;\n"
	if err := writeFile(filepath.Join(site, "src", "pages", "index.jsx"), []byte(page)); err != nil {
		return err
	}
	result, err := kastro.Build(ctx, kastro.BuildOptions{Dir: site, Out: out, NoCache: true, Compress: "off"})
	if err != nil && result != nil {
		return fmt.Errorf("%w: %v", err, result.Diagnostics)
	}
	return err
}

func installSharp(ctx context.Context) (tool, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return tool{}, err
	}
	dir := filepath.Join(cache, "kastro-bench", "sharp-"+sharpVersion)
	script := filepath.Join(dir, "sharp.mjs")
	if err := writeFile(script, sharpScript); err != nil {
		return tool{}, err
	}
	if _, missing := os.Stat(filepath.Join(dir, "node_modules", ".package-lock.json")); missing != nil {
		err = execute(exec.CommandContext(ctx, "npm", "install", "--prefix", dir, "--no-audit", "--no-fund", "--ignore-scripts", "sharp@"+sharpVersion))
	}
	return tool{"sharp " + sharpVersion, func(ctx context.Context, site, out, format string, o options) error {
		cmd := exec.CommandContext(ctx, "node", script, filepath.Join(site, "src", "photos"), out, format, strconv.Itoa(o.width))
		// Node would otherwise work on four at a time, however many cores there are.
		cmd.Env = append(cmd.Environ(), "UV_THREADPOOL_SIZE="+strconv.Itoa(runtime.GOMAXPROCS(0)))
		return execute(cmd)
	}}, err
}

func execute(cmd *exec.Cmd) error {
	if printed, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, printed)
	}
	return nil
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
