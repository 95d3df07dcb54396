package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	noticesName   = "THIRD-PARTY-NOTICES.txt"
	checksumsName = "checksums.txt"
)

// release is one run of the command.
type release struct {
	root, out string // the clone, and the folder to write to
	version   string // without a "v"
	targets   []target
	log       io.Writer
	// Tests replace this, since even an empty program takes seconds for each new target.
	compile func(t target, ctx context.Context, root, version string) ([]byte, error)
}

func (r release) write(ctx context.Context) error {
	// These come first: they fail in a moment, and a compile takes minutes.
	common, err := r.documents(ctx)
	if err != nil {
		return err
	}
	npm, err := npmFiles(r.version, r.targets)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(r.out, 0o777); err != nil {
		return err
	}
	// The checksums are written last, so a folder that has them is complete.
	if err := os.RemoveAll(filepath.Join(r.out, checksumsName)); err != nil {
		return err
	}

	var sums []string
	pack := func(name, folder string, files []file) error {
		data, err := archive(name, folder, slices.Concat(common, files))
		if err != nil {
			return err
		}
		sums = append(sums, fmt.Sprintf("%x  %s\n", sha256.Sum256(data), name))
		_, _ = fmt.Fprintf(r.log, "%6.1f MB  %s\n", float64(len(data))/1e6, filepath.Join(r.out, name))
		return os.WriteFile(filepath.Join(r.out, name), data, 0o666)
	}
	for _, t := range r.targets {
		program, err := r.compile(t, ctx, r.root, r.version)
		if err != nil {
			return err
		}
		folder := fmt.Sprintf("kastro-%s-%s-%s", r.version, t.os, t.arch)
		if err := pack(folder+t.archiveExt(), folder, []file{{t.program(), program, true}}); err != nil {
			return err
		}
		npm = append(npm, file{npmProgram(t), program, true})
	}
	if err := pack("kastro-"+r.version+".tgz", "package", npm); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(r.out, checksumsName), []byte(strings.Join(sums, "")), 0o666)
}

// documents returns the files that every package has.
func (r release) documents(ctx context.Context) ([]file, error) {
	var files []file
	for _, name := range []string{"LICENSE", "README.md"} {
		data, err := os.ReadFile(filepath.Join(r.root, name))
		if err != nil {
			return nil, fmt.Errorf("%w; run this at the root of the clone", err)
		}
		files = append(files, file{name: name, data: data})
	}
	text, err := notices(ctx, r.root, r.targets)
	return append(files, file{name: noticesName, data: text}), err
}

// semver matches what both Go and npm take for a version.
var semver = regexp.MustCompile(strings.NewReplacer("NUMBER", `(0|[1-9]\d*)`, "LABEL", `(0|[1-9]\d*|\d*[A-Za-z-][\dA-Za-z-]*)`).
	Replace(`^NUMBER\.NUMBER\.NUMBER(-LABEL(\.LABEL)*)?$`))

// findVersion checks the version that was given, or else asks Git for one.
func findVersion(ctx context.Context, root, given string) (string, error) {
	if given == "" {
		git := func(args ...string) (string, error) { return output(ctx, root, nil, "git", args...) }
		commit, err := git("rev-parse", "HEAD")
		changes, statusErr := git("status", "--porcelain")
		if err != nil || statusErr != nil {
			return "", errors.New("there is no commit to take a version from; give one with -version")
		}
		// Having no tag is no error. A tag does not describe a tree that has been edited.
		if given, _ = git("describe", "--tags", "--exact-match", "--match", "v[0-9]*"); changes != "" {
			given = "0.0.0-g" + commit[:12] + ".dirty"
		} else if given == "" {
			given = "0.0.0-g" + commit[:12]
		}
	}
	version := strings.TrimPrefix(given, "v")
	if !semver.MatchString(version) {
		return "", fmt.Errorf("%q is not a version such as 1.2.0 or 1.2.0-rc.1", given)
	}
	return version, nil
}
