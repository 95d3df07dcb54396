package output

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Both lie inside the output: its parent may be read-only or on another disk,
// and two sites may build into one folder.
const (
	lockName  = ".kastro-lock"
	stageName = ".kastro-stage"
)

const (
	lockPatience = time.Minute
	lockRetry    = 25 * time.Millisecond
)

// locate returns the real path of outDir, unless writing there could harm the site.
func locate(siteRoot, outDir string) (string, error) {
	refuse := func(why string) (string, error) {
		return "", diag.Errorf(diag.Position{}, "cannot build into %s: %s", outDir, why).
			WithHint("Give --out a folder of its own, such as dist.")
	}
	out, err := realPath(outDir)
	if err != nil {
		return refuse(withoutPath(err).Error())
	}
	if info, err := os.Stat(out); err == nil && !info.IsDir() {
		return refuse("it is not a folder")
	} else if _, linkErr := os.Lstat(out); err != nil && linkErr == nil {
		return refuse("it is a symbolic link that leads nowhere")
	}
	site, err := realPath(siteRoot)
	switch {
	case err != nil:
		return "", err
	case holds(out, site) && holds(site, out):
		return refuse("it is the site's own folder")
	case holds(out, site):
		return refuse("it holds the site")
	case slices.Contains(strings.Split(fold(out), string(filepath.Separator)), ".git"):
		return refuse("it belongs to Git")
	}
	for _, name := range []string{"src", "public", "node_modules", ".git", ".kastro"} {
		if dir, err := realPath(filepath.Join(site, name)); err == nil && (holds(dir, out) || holds(out, dir)) {
			return refuse("it overlaps the site's " + name + " folder")
		}
	}
	return out, nil
}

// realPath resolves the links in as much of a path as exists.
func realPath(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	resolved, err := filepath.EvalSymlinks(path)
	if parent := filepath.Dir(path); errors.Is(err, fs.ErrNotExist) && parent != path {
		resolved, err = realPath(parent)
		resolved = filepath.Join(resolved, filepath.Base(path))
	}
	return resolved, err
}

func holds(dir, path string) bool {
	rel, err := filepath.Rel(fold(dir), fold(path))
	return err == nil && filepath.IsLocal(rel)
}

// folder is an output folder that this build alone may change.
type folder struct {
	dir     string
	lock    *flock.Flock
	created []string // the folders that were made for it, deepest first
}

// acquire makes the folder if need be, and waits for its lock.
func acquire(ctx context.Context, dir string) (*folder, error) {
	f := &folder{dir: dir}
	patience := time.After(lockPatience)
	for {
		var locked bool
		// The lock's file may be open for its last holder to delete it.
		err := Patiently(func() (err error) {
			locked, err = f.tryLock()
			return err
		})
		if locked {
			return f, nil
		}
		// A failed first build takes its empty folder away, perhaps just now.
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			f.removeCreated()
			return nil, f.failure("", err)
		}
		select {
		case <-time.After(lockRetry):
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-patience:
			if err != nil {
				return nil, f.failure("", err)
			}
			return nil, diag.Errorf(diag.Position{}, "another build is still writing to %s", filepath.Base(dir)).
				WithHint("Wait for it, stop it, or choose another folder with --out.")
		}
	}
}

// TryLock takes the lock that a build would, on a folder that it makes if need be. release
// is nil if another process has the lock, or with an error.
func TryLock(dir string) (release func() error, err error) {
	f := &folder{dir: dir}
	var locked bool
	err = Patiently(func() (err error) {
		locked, err = f.tryLock()
		return err
	})
	if locked {
		return f.release, nil
	} else if errors.Is(err, fs.ErrNotExist) && f.lock != nil { // the last holder has just removed it
		return nil, nil
	}
	return nil, err
}

func (f *folder) tryLock() (bool, error) {
	var missing []string
	for dir := f.dir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, dir)
	}
	if len(missing) > len(f.created) {
		f.created = missing
	}
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return false, err
	}
	f.lock = flock.New(f.abs(lockName), flock.SetPermissions(0o666))
	if locked, err := f.lock.TryLock(); !locked {
		return false, err
	}
	// The last holder deletes the file, so ours may be one that no one else can see.
	held, err := f.lock.Stat()
	if err == nil {
		var current fs.FileInfo
		if current, err = os.Stat(f.lock.Path()); err == nil && os.SameFile(held, current) {
			return true, nil
		}
	}
	return false, errors.Join(err, f.lock.Unlock())
}

// release drops the lock and its file.
func (f *folder) release() error {
	// Unix must delete the file while it is locked. Windows cannot delete it while
	// anyone has it open, which makes the second try safe there.
	removeErr := os.Remove(f.lock.Path())
	err := f.lock.Unlock()
	if removeErr != nil && !errors.Is(removeErr, fs.ErrNotExist) {
		_ = os.Remove(f.lock.Path())
	}
	f.removeCreated()
	return err
}

// removeCreated removes the folders that were made for a build, if still empty.
func (f *folder) removeCreated() {
	for _, dir := range f.created {
		_ = os.Remove(dir)
	}
}

func (f *folder) abs(path string) string {
	return join(f.dir, path)
}

// join is filepath.Join for a clean folder, and a path that checkPath has passed or "".
func join(dir, path string) string {
	if path == "" || os.IsPathSeparator(dir[len(dir)-1]) {
		return dir + filepath.FromSlash(path)
	}
	return dir + string(filepath.Separator) + filepath.FromSlash(path)
}

// at names a path of the output in a diagnostic.
func (f *folder) at(path string) diag.Position {
	return diag.Position{File: filepath.ToSlash(filepath.Join(filepath.Base(f.dir), path))}
}

func (f *folder) failure(path string, err error) error {
	return diag.Errorf(f.at(path), "cannot write the output: %v", withoutPath(err)).
		WithHint("Check that the disk has room and that you may write there.")
}

// withoutPath keeps this machine's folders, and the stage, out of a message.
func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
