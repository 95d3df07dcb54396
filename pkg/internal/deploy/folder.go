package deploy

import (
	"bytes"
	"context"
	"crypto/md5"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// partPrefix starts the name of a file that is still being written.
const partPrefix = ownPrefix + "-part-"

// folder is a store on this machine. It follows no link that leads out of it.
type folder struct {
	dir     string
	prepare sync.Once
}

func openFolder(name string, o Options) (*folder, error) {
	refuse := func(why string) (*folder, error) {
		return nil, fault("cannot deploy to %s: %s", name, why).WithHint("Give the site a folder of its own.")
	}
	dir, site := realPath(name), realPath(o.Site)
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return refuse("it is not a folder")
	}
	switch out := realPath(o.Out); {
	case holds(dir, site):
		return refuse("it holds the site's sources")
	case holds(dir, out) || holds(out, dir):
		return refuse("it overlaps the build's output")
	case slices.Contains(strings.Split(fold(dir), string(filepath.Separator)), ".git"):
		return refuse("it belongs to Git")
	}
	for _, own := range []string{"src", "public", "node_modules", ".kastro"} {
		if other := realPath(filepath.Join(site, own)); holds(other, dir) || holds(dir, other) {
			return refuse("it overlaps the site's " + own + " folder")
		}
	}
	return &folder{dir: dir}, nil
}

// realPath resolves the links in as much of a path as exists.
func realPath(name string) string {
	if abs, err := filepath.Abs(name); err == nil {
		name = abs
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	if parent := filepath.Dir(name); parent != name {
		return filepath.Join(realPath(parent), filepath.Base(name))
	}
	return name
}

// fold gives one key to all the spellings that macOS or Windows take for one path.
func fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

func holds(dir, name string) bool {
	rel, err := filepath.Rel(fold(dir), fold(name))
	return err == nil && filepath.IsLocal(rel)
}

func (*folder) layout(f output.File) []*object {
	objects := []*object{{path: f.Path, source: f.Path, kind: f.Kind, Content: f.Content}}
	for i, twin := range []output.Content{f.Brotli, f.Gzip} {
		if name := f.Path + []string{".br", ".gz"}[i]; twin.Size > 0 {
			objects = append(objects, &object{path: name, source: name, kind: f.Kind, Content: twin})
		}
	}
	return objects
}

func (f *folder) tryLock(context.Context) (*lease, error) {
	release, err := output.TryLock(f.dir)
	switch {
	case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK): // as on some network disks
		return &lease{release: func() {}}, nil
	case release == nil:
		return nil, f.failure("write", "", err)
	}
	return &lease{release: func() { _ = release() }}, nil
}

// read passes a regular file to use, and does nothing if there is none.
func (f *folder) read(name string, use func(io.Reader) error) error {
	root, err := os.OpenRoot(f.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return f.failure("read", "", err)
	}
	defer func() { _ = root.Close() }()
	// A file in place of one of its folders fails too, in a way that differs by system.
	info, err := root.Lstat(name)
	if errors.Is(err, fs.ErrPermission) {
		return f.failure("read", name, err)
	} else if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := root.Open(name)
	if err == nil {
		err = errors.Join(use(file), file.Close())
	}
	return f.failure("read", name, err)
}

func (f *folder) get(_ context.Context, name string) (data []byte, err error) {
	err = f.read(name, func(r io.Reader) error {
		data, err = io.ReadAll(r)
		return err
	})
	return data, err
}

func (f *folder) tags(ctx context.Context, paths map[string]bool) (map[string]string, error) {
	var mu sync.Mutex
	tags := map[string]string{}
	return tags, each(ctx, slices.Collect(maps.Keys(paths)), func(_ context.Context, name string) error {
		return f.read(name, func(r io.Reader) error {
			sum := md5.New()
			_, err := io.Copy(sum, r)
			mu.Lock()
			defer mu.Unlock()
			tags[name] = hex.EncodeToString(sum.Sum(nil))
			return err
		})
	})
}

func (f *folder) put(_ context.Context, o *object, body io.ReaderAt) (string, error) {
	f.prepare.Do(func() {
		// Opening the folder, below, reports what is wrong with it.
		entries, _ := os.ReadDir(f.dir)
		for _, e := range entries {
			if strings.HasPrefix(e.Name(), partPrefix) { // left by a deploy that was killed
				_ = os.Remove(filepath.Join(f.dir, e.Name()))
			}
		}
	})
	root, err := os.OpenRoot(f.dir)
	if err != nil {
		return "", f.failure("write", "", err)
	}
	defer func() { _ = root.Close() }()
	part := partPrefix + rand.Text()
	file, err := root.Create(part)
	if err != nil {
		return "", f.failure("write", o.path, err)
	}
	sum := md5.New()
	_, err = io.Copy(io.MultiWriter(file, sum), io.NewSectionReader(body, 0, o.Size))
	err = f.failure("write", o.path, errors.Join(err, file.Close()))
	if err == nil && !bytes.Equal(sum.Sum(nil), o.md5) {
		err = o.changed()
	}
	if err == nil {
		if err = root.MkdirAll(path.Dir(o.path), 0o777); err == nil {
			err = output.Patiently(func() error { return root.Rename(part, o.path) })
		}
		err = f.failure("write", o.path, err)
	}
	if err != nil {
		_ = root.Remove(part)
	}
	return hex.EncodeToString(o.md5), err
}

func (f *folder) remove(_ context.Context, name string) error {
	root, err := os.OpenRoot(f.dir)
	if err != nil {
		return f.failure("write", "", err)
	}
	defer func() { _ = root.Close() }()
	if err := output.Patiently(func() error { return root.Remove(name) }); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return f.failure("remove", name, err)
	}
	// The folders that this empties go too. A link to a folder is not ours.
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if info, err := root.Lstat(dir); err != nil || !info.IsDir() || root.Remove(dir) != nil {
			break
		}
	}
	return nil
}

// obstacles finds the names that turn from file to folder or back, or change their letter
// case. Where a disk ignores case, removing the old name last would remove the new file.
func (*folder) obstacles(old []string, wanted []*object) map[string]bool {
	files, folders := map[string]bool{}, map[string]bool{}
	for _, o := range wanted {
		name := fold(o.path)
		files[name] = true
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			folders[dir] = true
		}
	}
	found := map[string]bool{}
	for _, name := range old {
		found[name] = folders[fold(name)]
		for at := fold(name); at != "."; at = path.Dir(at) {
			found[name] = found[name] || files[at]
		}
	}
	return found
}

func (f *folder) failure(verb, name string, err error) error {
	if err == nil {
		return nil
	}
	if link, ok := errors.AsType[*os.LinkError](err); ok {
		err = link.Err
	}
	return diag.Errorf(diag.Position{}, "cannot %s %s: %v", verb, path.Join(filepath.Base(f.dir), name), cause(err)).
		WithHint("Check that the disk has room, that you may write there, and that nothing of your own is in the way.")
}
