package deploy

import (
	"crypto/md5"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// An object is a file as a store should hold it.
type object struct {
	path    string
	source  string // its path in the output
	aliasOf string // the path of the file that it is a second name for
	kind    output.Kind
	output.Content
	headers headers // for a store that keeps them
	md5     []byte  // set by verify
}

type headers struct{ contentType, encoding, cacheControl string }

// version changes whenever the object must be sent again.
func (o *object) version() string {
	h := o.headers
	if h == (headers{}) {
		return o.Hash
	}
	sum := sha256.Sum256([]byte(h.contentType + "\n" + h.encoding + "\n" + h.cacheControl))
	return o.Hash + "-" + hex.EncodeToString(sum[:4])
}

func (o *object) open(out string) (*os.File, error) {
	name := filepath.FromSlash(o.source)
	// Before opening, which would wait at a named pipe.
	if info, err := os.Lstat(filepath.Join(out, name)); err != nil || !info.Mode().IsRegular() {
		return nil, o.changed()
	}
	f, err := os.OpenInRoot(out, name)
	if err != nil {
		return nil, fault("cannot read %s in the output: %v", o.source, cause(err)).WithHint("Build the site again, and then deploy.")
	}
	return f, nil
}

// verify checks that the output still has what the build wrote, and notes its MD5.
func (o *object) verify(out string) error {
	f, err := o.open(out)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	strong, weak := sha256.New(), md5.New()
	size, err := io.Copy(io.MultiWriter(strong, weak), f)
	if err != nil {
		return fault("cannot read %s in the output: %v", o.source, cause(err)).WithHint("Build the site again, and then deploy.")
	}
	if size != o.Size || !strings.HasPrefix(hex.EncodeToString(strong.Sum(nil)), o.Hash) {
		return o.changed()
	}
	o.md5 = weak.Sum(nil)
	return nil
}

func (o *object) changed() error {
	return fault("%s in the output is not as the build left it", o.source).WithHint("Build the site again. Files of your own go in public/.")
}
