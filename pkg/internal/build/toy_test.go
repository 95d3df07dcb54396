package build

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/registry"
)

// toySite is a site that a test builds again and again, with a registry of its own.
type toySite struct {
	Options
	t *testing.T
}

func newToySite(t *testing.T, archive string) *toySite {
	s := &toySite{Options{Options: project.Options{Dir: t.TempDir()}, Registry: registry.Default()}, t}
	if err := txtar.Write(txtar.Parse([]byte(archive)), s.Dir); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *toySite) write(file, text string) {
	if err := os.WriteFile(filepath.Join(s.Dir, file), []byte(text), 0o666); err != nil {
		s.t.Fatal(err)
	}
}

func (s *toySite) run() *Report {
	report, err := Run(s.t.Context(), s.Options)
	if err != nil {
		s.t.Fatal(err)
	}
	return report
}

func (s *toySite) fails(want string) {
	s.t.Helper()
	if report := s.run(); len(report.Diagnostics) != 1 || report.Diagnostics[0].Error() != want {
		s.t.Fatalf("got %+v, want %s", report.Diagnostics, want)
	}
}

// shows builds the site, and checks one file and which pages did not come from the cache.
func (s *toySite) shows(file, markup string, wantRendered ...string) {
	s.t.Helper()
	report := s.run()
	var rendered []string
	for _, page := range report.Pages {
		if page.Took > 0 {
			rendered = append(rendered, page.URL)
		}
	}
	html, _ := os.ReadFile(filepath.Join(s.Dir, "dist", file))
	slices.Sort(rendered)
	if report.Failed || !strings.Contains(string(html), markup) || !slices.Equal(rendered, wantRendered) {
		s.t.Fatalf("rendered %q, want %q; %s should have %s:\n%s\n%+v", rendered, wantRendered, file, markup, html, report.Diagnostics)
	}
}
