package host_test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/host"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func lacks(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed", what)
	}
	t.Skipf("%s is not installed; see .ci/run", what)
}

func find(t *testing.T, name string) string {
	t.Helper()
	program, err := exec.LookPath(name)
	if err != nil {
		lacks(t, name)
	}
	program, err = filepath.Abs(program)
	must(t, err)
	return program
}

func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, listener.Close())
	return listener.Addr().String()
}

// command has a home of its own, and neither reports nor looks for updates.
func command(home, program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = home
	cmd.Env = []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + home, "TMPDIR=" + home,
		"WRANGLER_SEND_METRICS=false", "WRANGLER_SEND_ERROR_REPORTS=false", "WRANGLER_HIDE_BANNER=true",
	}
	return cmd
}

// start runs a server until the test ends, and waits for it to listen.
func start(t *testing.T, cmd *exec.Cmd, address string, stop func() error) string {
	t.Helper()
	var log strings.Builder
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &log, &log, time.Second
	must(t, cmd.Start())
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(ended)
	}()
	t.Cleanup(func() {
		_ = stop()
		<-ended
		if t.Failed() || strings.Contains(log.String(), "warn]") {
			t.Errorf("%s printed:\n%.3000s", filepath.Base(cmd.Path), log.String())
		}
	})
	for {
		if conn, err := net.Dial("tcp", address); err == nil {
			must(t, conn.Close())
			return "http://" + address
		}
		select {
		case <-ended:
			t.Fatal("the server ended")
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func startNginx(t *testing.T, out string) string {
	program, home, address := find(t, "nginx"), t.TempDir(), freeAddress(t)
	module := filepath.Join(program, "../../lib/nginx/modules/ngx_http_brotli_static_module.so")
	if _, err := os.Stat(module); err != nil {
		lacks(t, "nginx's brotli_static module")
	}
	config, root := filepath.Join(home, "nginx.conf"), "root"
	if strings.Contains(t.Name(), "ignore") { // once, as on a server that has another root
		root = "root html; set $kastro_root"
	}
	must(t, os.WriteFile(config, fmt.Appendf(nil, `load_module %q;
daemon off; master_process off; pid pid; error_log stderr warn;
events {}
http {
	access_log off;
	client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
	server {
		listen %s;
		%s %q;
		include %q;
		add_header X-Own yes always;
		if ($arg_framed) { set $kastro_content_security_policy "frame-ancestors *"; }
	}
}`, module, address, root, out, filepath.Join(out, ".kastro-host/nginx.conf")), 0o644))
	cmd := command(home, program, "-p", home, "-c", config, "-e", "stderr")
	return start(t, cmd, address, func() error { return cmd.Process.Kill() })
}

func startCaddy(t *testing.T, out string) string {
	program, home, address := find(t, "caddy"), t.TempDir(), freeAddress(t)
	config := filepath.Join(home, "Caddyfile")
	must(t, os.WriteFile(config, fmt.Appendf(nil, `{
	admin off
	auto_https off
}
http://%s {
	bind 127.0.0.1
	root * %q
	import %q
	header X-Own yes
	@framed query framed=1
	header @framed Content-Security-Policy "frame-ancestors *"
}
`, address, out, filepath.Join(out, ".kastro-host/Caddyfile")), 0o644))
	cmd := command(home, program, "run", "--config", config)
	return start(t, cmd, address, func() error { return cmd.Process.Kill() })
}

// startCloudflare has wrangler check the config and bundle the worker, and runs that in workerd.
func startCloudflare(t *testing.T, out string) string {
	wrangler, home := find(t, "../../../node_modules/.bin/wrangler"), t.TempDir()
	config := filepath.Join(out, host.WranglerConfig)
	printed, err := command(home, wrangler, "deploy", "--dry-run", "--config", config, "--outdir", home).CombinedOutput()
	if err != nil || strings.Contains(string(printed), "WARNING") {
		t.Fatalf("wrangler: %v\n%s", err, printed)
	}
	site := cloudflareSite{config: config}
	if _, err := os.Stat(filepath.Join(out, ".kastro-host/worker.ts")); err == nil {
		site.bundle = filepath.Join(home, "worker.js")
	}
	return startMiniflare(t, site)[0]
}

type cloudflareSite struct{ config, bundle string }

// startMiniflare returns the origin of each site.
func startMiniflare(t *testing.T, sites ...cloudflareSite) (origins []string) {
	find(t, "../../../node_modules/.bin/wrangler")
	script, err := filepath.Abs("testdata/miniflare.mjs")
	must(t, err)
	args, address := []string{script}, ""
	for _, site := range sites {
		address = freeAddress(t)
		_, port, _ := strings.Cut(address, ":")
		args, origins = append(args, port, site.config, site.bundle), append(origins, "http://"+address)
	}
	cmd := command(t.TempDir(), find(t, "node"), args...)
	stdin, err := cmd.StdinPipe()
	must(t, err)
	start(t, cmd, address, stdin.Close) // they start in order
	return origins
}
