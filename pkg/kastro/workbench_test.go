package kastro_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func developWorkbench(t *testing.T) *devSite {
	site, err := os.ReadFile("testdata/workbench.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return develop(t, string(site))
}

// sources returns the files of a folder, less what Kastro keeps there.
func sources(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == ".kastro" {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() {
			var data []byte
			data, err = os.ReadFile(filepath.Join(dir, name))
			files[name] = string(data)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// expectEdit waits until one text of one file has been replaced, and checks that nothing else has.
func (s *devSite) expectEdit(files map[string]string, file, from, to string) {
	s.t.Helper()
	if strings.Count(files[file], from) != 1 {
		s.t.Fatalf("%s must have %q once", file, from)
	}
	files[file] = strings.Replace(files[file], from, to, 1)
	s.until(func() (string, bool) {
		now, _ := os.ReadFile(s.path(file)) // it may be in the middle of a rename
		return string(now), string(now) == files[file]
	})
	s.expectFiles(files)
}

func (s *devSite) expectFiles(want map[string]string) {
	s.t.Helper()
	if got := sources(s.t, s.dir); !maps.Equal(got, want) {
		s.t.Fatalf("the files are\n%q\nwant\n%q", got, want)
	}
}

func (s *devSite) getJSON(path string, into any) {
	s.t.Helper()
	s.must(json.Unmarshal([]byte(strings.TrimPrefix(s.get(path), "[200] ")), into))
}

// cssValue is a declaration as the workbench's page names it in a write.
type cssValue struct {
	Rule   string `json:"rule"`
	Index  int    `json:"index"`
	Stamp  string `json:"stamp"`
	Value  string `json:"value"`
	Locked string `json:"locked,omitempty"`
}

func (v cssValue) to(value string) cssValue { v.Value = value; return v }

func (s *devSite) styles(path string) string {
	return s.get(regexp.MustCompile(`/shop/_k/[\w.]+\.css`).FindString(s.get(path)))
}

var tracedRule = regexp.MustCompile(`--kastro-rule: ?([\w-]+)`)

// value waits for the home page to have a declaration, such as "color: red", in a rule with a selector.
func (s *devSite) value(selector, declaration string) (found cssValue) {
	s.t.Helper()
	s.until(func() (string, bool) {
		query := url.Values{}
		for _, match := range tracedRule.FindAllStringSubmatch(s.styles("/shop/?kastro-artboard"), -1) {
			query.Add("rule", match[1])
		}
		var element struct {
			Rules map[string]struct {
				Within       []string
				Declarations []struct{ Property, Value, Stamp, Locked string }
			}
		}
		s.getJSON("/_kastro/api/element?"+query.Encode(), &element)
		for id, rule := range element.Rules {
			for i, d := range rule.Declarations {
				if strings.Join(rule.Within, " ") == selector && d.Property+": "+d.Value == declaration && !strings.Contains(d.Locked, "meanwhile") {
					found = cssValue{id, i, d.Stamp, d.Value, d.Locked}
				}
			}
		}
		return s.get("/_kastro/api/element?" + query.Encode()), found.Rule != ""
	})
	return found
}

// write posts a value as the workbench's page does, and then with any other headers.
func (s *devSite) write(v cssValue, wantStatus int, wantText string, headers ...string) {
	s.t.Helper()
	body, err := json.Marshal(v)
	s.must(err)
	request, err := http.NewRequestWithContext(s.t.Context(), http.MethodPost, s.url+"/_kastro/api/value", bytes.NewReader(body))
	s.must(err)
	for pair := range slices.Chunk(append([]string{"Origin", s.url, "Sec-Fetch-Site", "same-origin"}, headers...), 2) {
		request.Header.Set(pair[0], pair[1])
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	s.must(err)
	defer func() { _ = response.Body.Close() }()
	var answer struct{ Error, Place string }
	s.must(json.NewDecoder(response.Body).Decode(&answer))
	if response.StatusCode != wantStatus || !strings.Contains(answer.Error+answer.Place, wantText) {
		s.t.Errorf("writing %.40q with %q gives %d %+v, want %d %q", v.Value, headers, response.StatusCode, answer, wantStatus, wantText)
	}
}

func TestWorkbenchWritesOneValue(t *testing.T) {
	s := developWorkbench(t)
	files := sources(t, s.dir)
	for _, c := range []struct{ selector, property, from, to, file, line string }{
		{".button", "background", "#112233", "rgb(1 2 3 / 50%)", "src/Button.css", "3"},
		{".button", "padding", "4px 20px", "0", "src/Button.css", "6"},
		{".button @media (width < 400px)", "border-radius", "9px", "1em", "src/Button.css", "7"},
		{".loud", "color", "red", "blue", "src/Button.css", "9"},
		{"body", "font-family", "serif", "\"a;}`b\",\n  cursive", "src/site.css", "2"},
		{".note", "color", "teal", "navy", "src/Note.jsx", "5"},
		{"h2", "color", "olive", "plum", "src/Hero.astro", "6"},
		{".told", "color", "gray", "silver", "src/Story.mdx", "6"},
		{".tag", "padding", "2px 21px", "3px", "src/tokens.pc", "3"},
		{".tag--new", "color", "maroon", "rgb(0 0 0)", "src/tag.pc", "5"},
		{":self", "background", "wheat", `url("data:,;}")`, "src/tag.pc", "9"},
	} {
		s.write(s.value(c.selector, c.property+": "+c.from).to(c.to), http.StatusOK, c.file+":"+c.line)
		s.expectEdit(files, c.file, c.property+": "+c.from, c.property+": "+c.to)
	}
}

func TestWorkbenchRefusesWrites(t *testing.T) {
	s := developWorkbench(t)
	outside := filepath.Join(t.TempDir(), "far.css")
	s.must(os.WriteFile(outside, []byte(".far { order: 3 }"), 0o644))
	if err := os.Symlink(outside, s.path("src/far.css")); err != nil {
		t.Skipf("cannot make symbolic links: %v", err)
	}
	s.replace("src/pages/index.jsx", `import "kit`, `import "../far.css"; import "kit`)
	files := sources(t, s.dir)

	for _, c := range [][3]string{
		{".far", "order: 3", "outside the site"},
		{".themed", "order: 1", "the theme"},
		{".packaged", "order: 2", "a package"},
		{".note", "margin: ${…}px", "code computes"},
	} {
		v := s.value(c[0], c[1])
		if v.Stamp != "" || !strings.Contains(v.Locked, c[2]) {
			t.Errorf("%s is offered as %+v", c[0], v)
		}
		s.write(v.to("9"), http.StatusForbidden, c[2])
	}

	colour := s.value(".button", "background: #112233").to("red")
	for _, headers := range [][]string{
		{"Origin", ""}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"}, {"Origin", s.url + ".example"}, {"Sec-Fetch-Site", "same-site"},
	} {
		s.write(colour, http.StatusForbidden, "only the workbench", headers...)
	}
	if got := s.get("/_kastro/api/value"); !strings.HasPrefix(got, "[405]") {
		t.Errorf("a GET gives %s", got)
	}
	s.write(colour.to("red; top: 0"), http.StatusUnprocessableEntity, "cannot hold ;")
	s.write(colour.to(strings.Repeat("a", 1<<18)), http.StatusBadRequest, "too long")
	s.write(s.value(".note", "color: teal").to(`"${alert(1)}"`), http.StatusUnprocessableEntity, "cannot hold ${")
	s.write(s.value("h2", "color: olive").to(`"</style><p>"`), http.StatusUnprocessableEntity, "cannot hold </style")
	for _, index := range []int{-1, 99} {
		s.write(cssValue{Rule: colour.Rule, Index: index, Stamp: colour.Stamp, Value: "red"}, http.StatusConflict, "changed")
	}
	s.write(cssValue{Rule: "src/Button.css", Stamp: colour.Stamp, Value: "red"}, http.StatusConflict, "changed")
	s.expectFiles(files)

	// Before the server has read an editor's save, and after.
	s.replace("src/Button.css", "0.5", "0.7")
	s.write(colour, http.StatusConflict, "changed meanwhile")
	s.value(".button &:hover", "opacity: 0.7")
	s.write(colour, http.StatusConflict, "changed meanwhile")
	s.expectEdit(files, "src/Button.css", "0.5", "0.7")

	s.save(".env", "SECRET=hidden")
	s.shows("/_kastro/api/element?file=src/Note.jsx&line=7", "export const Note")
	if got := s.get("/_kastro/api/element?file=.env&line=1"); strings.Contains(got, "hidden") {
		t.Errorf("a file that is no code is shown: %s", got)
	}
}

func TestPreviewsAreNotReadUntilAskedFor(t *testing.T) {
	s := develop(t, `
-- src/pages/index.jsx --
export default () => <p>home</p>;
-- src/Broken.preview.jsx --
export const A = () => <p>;
`)
	s.shows("/", "[200]", "home")
	s.shows("/_k/missing.css", "[404]")
	if got := s.messages(); got != "" {
		t.Errorf("before any artboard is asked for, the terminal has:\n%s", got)
	}
	if s.shows("/?kastro-artboard", "[200]"); !strings.Contains(s.messages(), "src/Broken.preview.jsx") {
		t.Errorf("the terminal lacks the preview's fault:\n%s", s.messages())
	}
}

func TestWorkbenchStaysOutOfTheSite(t *testing.T) {
	s := developWorkbench(t)
	const preview = "/shop/_kastro/src/pages/Button.preview.jsx/PlainButton/?kastro-artboard"
	s.shows(preview, "Only a preview children<", "src/Button.jsx:7:5 Button")
	s.shows("/shop/tr"+strings.TrimPrefix(preview, "/shop"), "Önizleme")
	s.shows("/shop/?kastro-artboard", "src/Note.jsx:7:27 Note", "src/Hero.astro:4:1 Hero", "src/tag.pc:8:1 Tag", "src/Story.mdx:8:1 ")
	s.shows("/shop/_kastro/src/tag.pc/0/?kastro-artboard", "Only a preview</b>")
	s.shows("/shop/Button.preview/", "[404]")
	if page := s.shows("/shop/", "Buy", ">./plain.jsx<") + s.styles("/shop/"); strings.Contains(page, "data-kastro") || strings.Contains(page, "--kastro") {
		t.Errorf("the site's own page has marks:\n%s", page)
	}

	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: s.dir, Strict: true, Env: []string{}})
	if err != nil {
		t.Fatalf("%v\n%+v", err, result)
	}
	built := sources(t, result.Out)
	for name, text := range built {
		if regexp.MustCompile(`(?i)preview|workbench|data-kastro|--kastro|_kastro`).MatchString(name + text) {
			t.Errorf("%s has a trace of the workbench:\n%s", name, text)
		}
	}

	// The costs are those of that build: with a component's own script, with none, and with one that is shared.
	for _, page := range []string{"", "tr/", "plain/", "item/second/"} {
		var got, want struct{ Script, Brotli, Data int }
		html := built[page+"index.html"]
		for _, match := range regexp.MustCompile(`_k/[\w.-]+\.js`).FindAllString(html, -1) {
			want.Script += len(built[match])
			if br, ok := built[match+".br"]; ok {
				want.Brotli += len(br)
			} else {
				want.Brotli += len(built[match])
			}
		}
		if match := regexp.MustCompile(`id=Z>(.*?)</script>`).FindStringSubmatch(html); match != nil {
			want.Data = len(match[1])
		}
		if s.getJSON("/_kastro/api/cost?url=/shop/"+page, &got); got != want || (want.Script == 0) != (page == "plain/") {
			t.Errorf("/%s costs %+v, but a build has %+v:\n%s", page, got, want, html)
		}
	}

	s.shows("/_kastro/api/cost?preview=true&url=/shop/_kastro/src/tag.pc/0/", `{"script":0,"brotli":0,"data":0,"estimate":false,"components":[]}`)

	// A preview's faults are its own.
	s.replace("src/pages/Button.preview.jsx", "export const Loud", "export const size = 3;\nexport const Loud")
	s.shows(strings.Replace(preview, "PlainButton", "size", 1), "[500]", "the preview size must be a component, but is a number")
	s.replace("src/pages/Button.preview.jsx", "width: 200", "wide: 200")
	s.shows(preview, "[500]", "Button.preview.jsx:4:14", "must give previews a title")
	s.replace("src/pages/Button.preview.jsx", "</Button>", "")
	s.shows(preview, "[500]", "closing")
	s.shows("/shop/", "[200]", "Buy")
}
