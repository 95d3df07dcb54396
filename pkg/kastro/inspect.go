package kastro

import (
	"encoding/json"
	"path/filepath"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
)

// Inspect returns the interface of a .pc file as JSON, whose "version" names its format.
// dir is the site's folder, where imports that start with / lead; file is a path of its
// own, and not one within dir. No code is run.
//
// The error is ErrFailed, with the diagnostics that say why. Any other has none.
func Inspect(dir, file string) (json.RawMessage, []Diagnostic, error) {
	described, err := inspect(dir, file)
	if err != nil {
		var log diag.Log
		log.Add(err)
		return nil, newDiagnostics(log.All()), ErrFailed
	}
	data, err := json.Marshal(described)
	return data, nil, err
}

func inspect(dir, file string) (*paperclip.Interface, error) {
	tree, err := site.Open(dir)
	if err != nil {
		return nil, err
	}
	if file, err = filepath.Abs(file); err != nil {
		return nil, err
	}
	// The root has its links resolved. Reading reports a folder that is not there.
	if folder, err := filepath.EvalSymlinks(filepath.Dir(file)); err == nil {
		file = filepath.Join(folder, filepath.Base(file))
	}
	if file = tree.Rel(file); !paperclip.IsFile(file) {
		return nil, diag.Errorf(diag.Position{File: file}, "this is not a .pc file").
			WithHint("Name a Paperclip file. Only those have an interface that is known without running them.")
	}
	resolver := bundle.NewResolver(tree)
	defer resolver.Close()
	return (&paperclip.Project{Read: tree.Text, Resolve: resolver.Resolve}).Inspect(file)
}
