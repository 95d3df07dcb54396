package tailwind

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/parallel"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

// A request is the argument of the question "scan".
type request struct {
	Sources []sourceRule
	Root    *sourceRule // the folder in source(…), which is among the Sources too
	// Mode is "candidates" for Tailwind 4. Tailwind 3 has its own patterns, which get the
	// "words" between white space; a site's own patterns get the "files" to read.
	Mode string
	// Roots are the first words of all utilities, such as "bg". What has none of them is left
	// out, so that prose costs the VM nothing and an edit to it needs no new CSS. Nil keeps all.
	Roots []string
}

// A scanner finds the classes for one stylesheet.
type scanner struct {
	*format.Context
	withTheme bool // the theme's files count as the site's

	mu    sync.Mutex
	scans []scan
}

// A scan is a request that has been answered.
type scan struct {
	request
	key          cache.Key // of what decides the classes of a file
	roots        map[string]bool
	files, found []string // sorted
}

func (s *scanner) scan(r request) ([]string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	// A result that does not hold has asked once already.
	if n := len(s.scans); n > 0 && reflect.DeepEqual(s.scans[n-1].request, r) {
		return s.scans[n-1].found, nil
	}
	if r.Root != nil && !strings.ContainsAny(r.Root.Pattern, "*{") {
		if folder := path.Join(tool.File(r.Root.Base), r.Root.Pattern); !s.Tree.Exists(folder) {
			return nil, fmt.Errorf("source(%q) names %s, and there is no such folder", r.Root.Pattern, folder)
		}
	}
	done := scan{request: r, key: cache.KeyOf(append([]string{r.Mode}, r.Roots...)...), roots: map[string]bool{}}
	for _, root := range r.Roots {
		done.roots[root] = true
	}
	done.files = s.list(r)
	var mu sync.Mutex
	all := map[string]bool{}
	err := parallel.Each(s.Ctx, runtime.GOMAXPROCS(0), done.files, func(file string) {
		found := s.classesIn(&done, file)
		mu.Lock()
		defer mu.Unlock()
		for _, class := range found {
			all[class] = true
		}
	})
	done.found = slices.AppendSeq([]string{}, maps.Keys(all))
	slices.Sort(done.found)
	if err == nil {
		s.scans = append(s.scans, done)
	}
	return done.found, err
}

// hasNewClass reports whether a file that has been scanned now has a class that none had.
func (s *scanner) hasNewClass(file string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.ContainsFunc(s.scans, func(done scan) bool {
		isNew := func(class string) bool { _, known := slices.BinarySearch(done.found, class); return !known }
		_, scanned := slices.BinarySearch(done.files, file)
		return scanned && (done.Mode == "files" || slices.ContainsFunc(s.classesIn(&done, file), isNew))
	})
}

// remembered is the classes of a file, for as long as it has this size and time.
type remembered struct {
	key      cache.Key
	size     int64
	modified time.Time
	classes  []string
}

type memoryKey string

func (s *scanner) classesIn(sc *scan, file string) []string {
	if sc.Mode == "files" {
		return []string{tool.Path(file)}
	}
	memory := &s.Tools.Host.Memory
	info, statErr := os.Stat(s.Tree.Abs(file))
	if last, ok := memory.Load(memoryKey(file)); ok && statErr == nil {
		if last := last.(remembered); last.key == sc.key && last.size == info.Size() && last.modified.Equal(info.ModTime()) {
			return last.classes
		}
	}
	// A file's time has a coarse grain, so one that was saved just now may change unseen.
	isSettled := statErr == nil && time.Since(info.ModTime()) > 2*time.Second
	content, err := s.Tree.Text(file)
	if err != nil { // in an old encoding, the classes are ASCII all the same
		if data, _ := s.Tree.Read(file); !bytes.Contains(data, []byte{0}) {
			content = string(data)
		}
	}
	found := map[string]bool{}
	add := func(class string) {
		if sc.mayBeClass(class) && !found[class] {
			found[strings.Clone(class)] = true
		}
	}
	if sc.Mode == "candidates" {
		extract(file, content, add)
	} else {
		if path.Ext(file) == ".svelte" {
			content = prepare(".svelte", content)
		}
		for word := range strings.FieldsSeq(content) {
			add(word)
		}
	}
	classes := slices.Collect(maps.Keys(found))
	if isSettled {
		memory.Store(memoryKey(file), remembered{sc.key, info.Size(), info.ModTime(), classes})
	}
	return classes
}

// mayBeClass reports whether a text has a root among its words, or needs none.
func (sc *scan) mayBeClass(class string) bool {
	if sc.Roots == nil || sc.Mode == "candidates" && strings.HasPrefix(class, "--") {
		return true
	}
	for start, i := 0, 0; i <= len(class); i++ {
		if i < len(class) && isAlnum(class[i]) {
			continue
		}
		// A word after a hyphen is a root only if the hyphen makes it negative.
		isFirst := start < 2 || class[start-1] != '-' || !isAlnum(class[start-2])
		if i > start && isFirst && sc.roots[class[start:i]] || start > 0 && class[start-1] == '[' && strings.Contains(class[i:], ":") {
			return true
		}
		start = i + 1
	}
	return false
}

// sheetsWithLayers answers the question "layers": the site's stylesheets that have @tailwind.
func (s *scanner) sheetsWithLayers(any) ([]string, error) {
	files, _ := s.Tree.List("src") // the build reports the faults that matter to it
	found := []string{}
	for _, file := range files {
		if path.Ext(file) != ".css" {
			continue
		}
		if content, _ := s.Tree.Text(file); strings.Contains(content, "@tailwind") || strings.Contains(content, "tailwindcss/") {
			found = append(found, "/"+file)
		}
	}
	return found, nil
}
