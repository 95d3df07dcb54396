package sites

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// The build checks every link and anchor between the pages.
func TestManualBuildsAndListsEveryPage(t *testing.T) {
	t.Parallel()
	build(t, sitetest.Copy(t, "../docs"))
	readme, config := string(read(t, "../README.md")), string(read(t, "../docs/kastro.config.js"))
	for _, file := range glob(t, "../docs/*.md") {
		name := pageName(file)
		if name == "README" {
			continue
		}
		if !regexp.MustCompile(`(?m)^\|.*\(docs/` + name + `\.md\)`).MatchString(readme) {
			t.Errorf("the table in README.md lacks docs/%s.md", name)
		}
		if !strings.Contains(config, fmt.Sprintf("%q", name)) {
			t.Errorf("the sidebar in docs/kastro.config.js lacks %q", name)
		}
	}
	for _, link := range regexp.MustCompile(`\]\(([\w./-]+)[#)]`).FindAllStringSubmatch(readme, -1) {
		glob(t, "../"+link[1])
	}
}

func TestManualQuotesRealMessages(t *testing.T) {
	var printed []byte
	for _, file := range glob(t, "../pkg/kastro/testdata/*faults/*.txtar") {
		printed = append(printed, read(t, file)...)
	}
	_, tables, _ := strings.Cut(string(read(t, "../docs/errors.md")), "## Common errors")
	rows := regexp.MustCompile("(?m)^\\| `(.+?)` \\|").FindAllStringSubmatch(tables, -1)
	if len(rows) == 0 {
		t.Fatal("docs/errors.md has no table of messages")
	}
	for _, row := range rows {
		pattern := "(error|warning):.*" + strings.ReplaceAll(regexp.QuoteMeta(row[1]), "…", ".*")
		if !regexp.MustCompile(pattern).Match(printed) {
			t.Errorf("docs/errors.md quotes %q, which no test of faults gets", row[1])
		}
	}
}

func TestReadmeRepeatsTheScriptSizes(t *testing.T) {
	total := regexp.MustCompile(`\| total +\| +(\d+) \| +(\d+) \| +([\d.]+) \|`).FindStringSubmatch(string(read(t, "../docs/size.md")))
	if total == nil {
		t.Fatal("docs/size.md has no total")
	}
	readme := strings.ReplaceAll(string(read(t, "../README.md")), ",", "")
	for _, want := range []string{total[1] + " bytes", total[3] + " times"} {
		if !strings.Contains(readme, want) {
			t.Errorf("README.md should say %q, as docs/size.md does", want)
		}
	}
}

func pageName(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }
