package build

import (
	"path"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/client"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/themes"
)

// preview is what a build has in place of an output, when it serves views. The
// methods that the stages call do nothing on a nil one.
type preview struct {
	*session
	assets  *assetStore
	earlier *assetStore // of the last sound plan, for pages that are still loading

	planned bool
	bodies  sync.Map // the files whose bodies were read while planning
	jobs    map[string]*job
	public  map[string]string // the files, by their names in the output
	folders map[string]bool
	sharers func() sharers

	// These are for the workbench's variants.
	previewFiles []string
	faulty       faultyPreviews    // those of them that are left out
	failing      map[string]string // the output files and URLs of those, to their entries
	subjects     []Subject
	runs         map[string]func() style.Run
}

func (p *preview) memory() *collection.Memory {
	if p == nil {
		return nil
	}
	return &p.entries
}

func (p *preview) opening(file string) {
	if p != nil {
		p.opened.Store(file, true)
		p.observer.File(file)
	}
}

func (p *preview) noteBody(file string) {
	if p != nil && !p.planned {
		p.bodies.Store(file, true)
	}
}

func (p *preview) observeTheme(tree *site.Tree, name string) {
	if _, builtIn := themes.Find(name); p != nil && name != "" && !builtIn {
		p.theme.Store(new(tree.Rel(tree.Abs(name))))
		p.observer.Folder(path.Join(*p.theme.Load(), "src"))
		p.observer.Folder(path.Join(*p.theme.Load(), publicDir))
	}
}

func (b *build) bundle(script client.Script) (bundle.Files, error) {
	if b.developing() {
		return bundle.DebugScript(b.tree, script, b.graph.Packages)
	}
	return bundle.Script(b.tree, script, b.graph.Packages)
}

// assetStore holds hashed files. A nil one is empty.
type assetStore struct {
	mu    sync.Mutex
	files map[string][]byte
	size  int
}

func (s *assetStore) add(file string, data []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.files == nil {
		s.files = map[string][]byte{}
	}
	s.size += len(data) - len(s.files[file])
	s.files[file] = data
}

func (s *assetStore) find(file string) ([]byte, bool) {
	if s == nil {
		return nil, false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	data, ok := s.files[file]
	return data, ok
}

func (p *preview) asset(file string) ([]byte, bool) {
	if data, ok := p.assets.find(file); ok {
		return data, true
	}
	return p.earlier.find(file)
}
