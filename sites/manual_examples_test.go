package sites

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// TestManualExamples builds each block of site code in the README and the manual.
//
// A page that has an archive of its name in testdata/manual is a site of its own, and all
// others share shared.txtar. An archive has the files that the examples need, and under
// dist/ the lines that a built file must contain. An example goes to the first of these:
//
//   - where the archive says @@some of its code@@
//   - the file that a comment at its top names, or the text before it: "in `src/a.md`:"
//   - the config, if it is JS or TS with a default export
//   - a page of its own
//
// In JS, a line such as `f(1); // 2` must give that result. A site may have no fault but
// those that its page prints.
func TestManualExamples(t *testing.T) {
	t.Parallel()
	pages := map[string][]string{}
	for _, file := range append(glob(t, "../docs/*.md"), "../README.md") {
		site := pageName(file)
		if _, err := os.Stat(archiveOf(site)); err != nil {
			site = "shared"
		}
		pages[site] = append(pages[site], file)
	}
	for site, files := range pages {
		t.Run(site, func(t *testing.T) {
			t.Parallel()
			var text string
			var examples []example
			for _, file := range files {
				page := string(read(t, file))
				text, examples = text+page, append(examples, examplesIn(pageName(file), page)...)
			}
			buildExamples(t, txtar.Parse(read(t, archiveOf(site))), examples, text)
		})
	}
}

func archiveOf(site string) string { return "testdata/manual/" + site + ".txtar" }

func TestReadmeShowsTheWholeScript(t *testing.T) {
	t.Parallel()
	examples := examplesIn("README", string(read(t, "../README.md")))
	source, script := examples[0], examples[1]
	out := build(t, sitetest.Write(t, []txtar.File{{Name: "src/pages/index.jsx", Data: []byte(source.code)}})).Out
	if got := scriptOf(t, out, "index.html"); got != strings.TrimSpace(script.code) {
		t.Errorf("README.md is out of date. The script is now\n%s", got)
	}
}

type example struct {
	name string // its page and line
	lang string
	file string // if it names one
	code string
}

var (
	siteLanguages = []string{"js", "jsx", "ts", "tsx", "astro", "md", "mdx", "css", "html"}

	fence       = regexp.MustCompile("(?ms)^````(\\w*)\n(.*?)^````$|^```(\\w*)[^\n]*\n(.*?)^```$")
	fileComment = regexp.MustCompile(`\A(?:---\n)?(?://|/\*|<!--) ((?:src/|\w+\.config\.)\S*\w)`)
	fileInText  = regexp.MustCompile("`((?:src/|\\w+\\.config\\.)\\S+)`:\n\n\\z")
	placeholder = regexp.MustCompile(`@@(.+?)@@`)
	withResult  = regexp.MustCompile(`(?m)^([\w(][^ \n]*\(.*); +// (.*)$`)
	remoteFetch = regexp.MustCompile("fetch\\([\"'`]https?:[^\"'`]*.")
)

func examplesIn(page, text string) []example {
	var examples []example
	for _, at := range fence.FindAllStringIndex(text, -1) {
		before, match := text[:at[0]], fence.FindStringSubmatch(text[at[0]:at[1]])
		e := example{name: fmt.Sprintf("%s-%d", page, strings.Count(before, "\n")+1), lang: match[1] + match[3], code: match[2] + match[4]}
		if named := append(fileComment.FindStringSubmatch(e.code), fileInText.FindStringSubmatch(before)...); named != nil {
			e.file = named[1]
		}
		e.code = remoteFetch.ReplaceAllLiteralString(e.code, `fetch('data:application/json,{"stars":12}'`)
		if e.lang == "js" {
			e.code = withResult.ReplaceAllString(e.code, "{ const got = String($1).replace(/\\s/g, ' '); if (got !== `$2`) throw new Error(`this gives $${got}`); }")
		}
		if slices.Contains(siteLanguages, e.lang) {
			examples = append(examples, e)
		}
	}
	return examples
}

// asFile places an example that no archive has asked for.
func (e example) asFile() txtar.File {
	name := cmp.Or(e.file, "src/pages/"+e.name+"."+e.lang)
	switch {
	case e.file != "" || e.lang != "js" && e.lang != "ts":
	case strings.Contains(e.code, "export default"):
		name = "kastro.config." + e.lang
	default:
		name, e.code = name+"x", e.code+"export default () => <p />;\n"
	}
	return txtar.File{Name: name, Data: []byte(e.code)}
}

// layOut returns the files of a site, and those that say what it must build.
func layOut(t *testing.T, archive *txtar.Archive, examples []example) (files, wanted []txtar.File) {
	t.Helper()
	placed := map[string]bool{}
	fill := func(mark []byte) []byte {
		words := strings.Trim(string(mark), "@")
		found := slices.DeleteFunc(slices.Clone(examples), func(e example) bool { return !strings.Contains(e.code, words) })
		if len(found) != 1 {
			t.Fatalf("%d examples have %q, and the archive needs one", len(found), words)
		}
		placed[found[0].name] = true
		return []byte(found[0].code)
	}
	for _, file := range archive.Files {
		if strings.HasPrefix(file.Name, "dist/") {
			wanted = append(wanted, file)
		} else {
			files = append(files, txtar.File{Name: file.Name, Data: placeholder.ReplaceAllFunc(standIn(t, file), fill)})
		}
	}
	for _, e := range examples {
		if placed[e.name] {
			continue
		}
		file := e.asFile()
		if slices.ContainsFunc(files, func(other txtar.File) bool { return other.Name == file.Name }) || e.lang == "css" && e.file == "" {
			t.Fatalf("the example at %s has no file to itself: place it in an archive", e.name)
		}
		files = append(files, file)
	}
	return files, wanted
}

// standIn gives bytes to the files that an archive cannot hold.
func standIn(t *testing.T, file txtar.File) []byte {
	t.Helper()
	switch filepath.Ext(file.Name) {
	case ".ttf":
		return read(t, "gallery/src/fonts/go-smallcaps.ttf")
	case ".jpg":
		var photo bytes.Buffer
		if err := jpeg.Encode(&photo, image.NewGray(image.Rect(0, 0, 16, 8)), nil); err != nil {
			t.Fatal(err)
		}
		return photo.Bytes()
	}
	return file.Data
}

func buildExamples(t *testing.T, archive *txtar.Archive, examples []example, text string) {
	t.Helper()
	files, wanted := layOut(t, archive, examples)
	dir := sitetest.Write(t, files)
	if strings.Contains(text, `from "zod"`) || strings.Contains(text, `from "dayjs"`) {
		linkPackages(t, dir)
	}
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Drafts: true, NoCache: true, Compress: "off", Env: []string{}})
	if result == nil {
		t.Fatal(err)
	}
	for _, d := range result.Diagnostics {
		line := fmt.Sprintf("%s: %s: %s", d.Position, d.Severity, d.Message)
		if !strings.Contains(text, line+"\n") || !strings.Contains(text, "hint: "+d.Hint+"\n") {
			t.Errorf("%s\n  %s\n  hint: %s", line, d.Position.LineText, d.Hint)
		}
	}
	if failed := err != nil; failed != (len(wanted) == 0) {
		t.Fatalf("the build returned %v, and the archive expects %d files", err, len(wanted))
	}
	for _, file := range wanted {
		got := string(read(t, filepath.Join(dir, file.Name)))
		for line := range strings.Lines(string(file.Data)) {
			if !strings.Contains(got, strings.TrimSpace(line)) {
				t.Errorf("%s lacks %s\n%s", file.Name, line, got)
			}
		}
	}
}

func linkPackages(t *testing.T, dir string) {
	t.Helper()
	packages, err := filepath.Abs("../node_modules")
	if err == nil {
		_, err = os.Stat(filepath.Join(packages, "zod"))
	}
	if err == nil {
		err = os.Symlink(packages, filepath.Join(dir, "node_modules"))
	}
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("this needs packages: run npm ci (%v)", err)
	}
}
