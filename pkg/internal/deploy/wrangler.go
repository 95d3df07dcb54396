package deploy

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/internal/npm"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// wrangler is the user's own copy of Cloudflare's command, which has their login, and
// sends only the files that Cloudflare lacks.
type wrangler struct{ program, config string }

// findWrangler looks where npm would, and then on the path. It installs nothing.
func findWrangler(o Options, mirror string) (*wrangler, error) {
	var folders []string
	for dir := realPath(o.Site); ; dir = filepath.Dir(dir) {
		folders = append(folders, filepath.Join(dir, "node_modules", ".bin"))
		if dir == filepath.Dir(dir) {
			break
		}
	}
	for _, dir := range append(folders, filepath.SplitList(o.getenv("PATH"))...) {
		if program, err := exec.LookPath(filepath.Join(dir, "wrangler")); err == nil && filepath.IsAbs(dir) {
			return &wrangler{program, filepath.Join(realPath(mirror), filepath.FromSlash(host.WranglerConfig))}, nil
		}
	}
	return nil, fault("a deploy to Cloudflare needs wrangler, and it is not installed").WithHint("Run: npm install --save-dev wrangler")
}

func (*wrangler) accepts(manifest *output.Manifest) error {
	if _, ok := manifest.Find(host.WranglerConfig); !ok {
		return fault("the output was not built for Cloudflare").WithHint("Build with --host cloudflare, or leave out --no-build.")
	}
	return nil
}

func (w *wrangler) deploy(ctx context.Context, o Options) error {
	cmd := npm.Command(ctx, w.program, "wrangler", append([]string{"deploy", "--config", w.config}, o.Wrangler...)...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = o.Site, append([]string{}, o.Env...), o.Console, o.Console
	// Before it replaces a domain's DNS records, wrangler asks only if its input and its
	// output are both a terminal. Otherwise it goes ahead.
	if isTerminal(o.Stdin) {
		cmd.Stdin = o.Stdin
		if !isTerminal(o.Console) && slices.ContainsFunc(o.Wrangler, func(arg string) bool { return strings.HasPrefix(arg, "--domain") }) {
			terminal, err := os.OpenFile(terminalName(), os.O_RDWR, 0)
			if err == nil {
				defer func() { _ = terminal.Close() }()
				cmd.Stdout = terminal
			}
		}
	}
	cmd.WaitDelay = 5 * time.Second // its children may hold the pipes
	if err := cmd.Run(); err != nil {
		return fault("wrangler failed: %v", err).WithHint("Its own message says why. It needs `wrangler login`, or CLOUDFLARE_API_TOKEN.")
	}
	return nil
}

func terminalName() string {
	if runtime.GOOS == "windows" {
		return "CONOUT$"
	}
	return "/dev/tty"
}
