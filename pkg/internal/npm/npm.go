// Package npm runs the programs that a user has installed with npm, such as tsc. The
// path of one comes in, and a command that works on every system goes out.
package npm

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Command is like exec.CommandContext, for a program that the package pkg provides.
//
// On Windows npm installs a batch file, and Node is given the script behind that. The
// shell would split a path with a space once an argument has one too, would act on each
// & and %, and would leave the script running when it is stopped.
func Command(ctx context.Context, program, pkg string, args ...string) *exec.Cmd {
	if script, ok := scriptBehind(program, pkg); ok {
		return exec.CommandContext(ctx, "node", append([]string{script}, args...)...)
	}
	return exec.CommandContext(ctx, program, args...)
}

func scriptBehind(program, pkg string) (string, bool) {
	name, isBatch := strings.CutSuffix(strings.ToLower(filepath.Base(program)), ".cmd")
	if !isBatch {
		return "", false
	}
	// A site's programs are in node_modules/.bin, and global ones beside node_modules.
	dir := filepath.Join(filepath.Dir(program), "node_modules", pkg)
	if filepath.Base(filepath.Dir(program)) == ".bin" {
		dir = filepath.Join(filepath.Dir(program), "..", pkg)
	}
	var manifest struct{ Bin map[string]string }
	if data, err := os.ReadFile(filepath.Join(dir, "package.json")); err != nil || json.Unmarshal(data, &manifest) != nil {
		return "", false
	}
	script, ok := manifest.Bin[name]
	return filepath.Join(dir, filepath.FromSlash(script)), ok
}
