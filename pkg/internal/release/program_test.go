//go:build linux || darwin

package main

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

// forHost compiles and packs the stand-in for this machine, and returns the folder.
func forHost(t *testing.T) string {
	r := standIn(t, runtime.GOOS+"/"+runtime.GOARCH)
	if err := r.write(t.Context()); err != nil {
		t.Fatal(err)
	}
	return r.out
}

func TestReleaseIsReproducible(t *testing.T) {
	first := must(os.ReadFile(filepath.Join(forHost(t), checksumsName)))
	t.Setenv("GOFLAGS", "-tags=other -gcflags=-N")
	t.Setenv("GOAMD64", "v2")
	if second := must(os.ReadFile(filepath.Join(forHost(t), checksumsName))); !bytes.Equal(first, second) {
		t.Errorf("another folder, with other settings, gave\n%sand not\n%s", second, first)
	}
}

func TestLauncher(t *testing.T) {
	need(t, "node")
	dir := filepath.Join(t.TempDir(), "a b#%")
	for name, f := range unpack(filepath.Join(forHost(t), "kastro-1.2.0-rc.1.tgz")) {
		name = filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, f.data, f.mode())); err != nil {
			t.Fatal(err)
		}
	}
	// launch returns what is printed, and how the launcher ends.
	launch := func(input string, signal os.Signal) string {
		cmd := exec.CommandContext(t.Context(), "node", filepath.Join(dir, "package/bin/kastro.mjs"), "--version", "a b", "", "$HOME")
		printed := bufio.NewReader(must(cmd.StdoutPipe()))
		cmd.Stdin, cmd.Stderr = strings.NewReader(input), cmd.Stdout
		err := cmd.Start()
		first := must(must(printed, err).ReadString('\n'))
		if signal != nil {
			must(0, cmd.Process.Signal(signal))
		}
		rest := must(io.ReadAll(printed)) // which ends only when the program has too
		_ = cmd.Wait()
		return first + string(rest) + cmd.ProcessState.String()
	}
	for _, c := range []struct {
		input  string
		signal os.Signal
		want   string
	}{
		{"hello", nil, "exit status 3"},
		{"wait", syscall.SIGINT, "interrupt\nexit status 4"},
		{"wait", syscall.SIGTERM, "terminated\nexit status 4"},
		{"wait", syscall.SIGHUP, "signal: hangup"},
	} {
		if got, want := launch(c.input, c.signal), `v1.2.0-rc.1 ["--version" "a b" "" "$HOME"] `+c.input+"\n"+c.want; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}

	program := filepath.Join(dir, "package", npmProgram(target{runtime.GOOS, runtime.GOARCH}))
	must(0, os.Chmod(program, 0o644))
	if got := launch("", nil); !strings.Contains(got, "EACCES") || !strings.HasSuffix(got, "exit status 1") {
		t.Errorf("with a program that cannot run: %s", got)
	}
	must(0, os.Remove(program))
	if got := launch("", nil); !strings.Contains(got, "has no program for") || !strings.HasSuffix(got, "exit status 1") {
		t.Errorf("with no program: %s", got)
	}
}
