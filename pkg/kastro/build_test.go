package kastro_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/andybalholm/brotli"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func write(t *testing.T, archive string) string {
	return sitetest.Write(t, txtar.Parse([]byte(archive)).Files)
}

// build builds a site that has no faults, and returns its files.
func build(t *testing.T, options kastro.BuildOptions) map[string]string {
	t.Helper()
	options.Strict = true
	result, err := kastro.Build(t.Context(), options)
	if err != nil {
		t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
	}
	return readAll(t, result.Out)
}

func readAll(t *testing.T, dir string) map[string]string {
	files, out := map[string]string{}, os.DirFS(dir)
	err := fs.WalkDir(out, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(out, name)
		files[name] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func scripts(files map[string]string) (texts []string) {
	for name, text := range files {
		if path.Ext(name) == ".js" {
			texts = append(texts, text)
		}
	}
	return texts
}

func TestOneButtonShipsAtMost130Bytes(t *testing.T) {
	files := build(t, kastro.BuildOptions{Dir: write(t, `
-- src/pages/index.jsx --
import dom from "kastro/dom";
const Layout = ({ children }) => <main class="layout">{children}</main>;
export default () => {
  const Text = dom.span("text");
  return <Layout><button onClick={() => dom.text.update(Text, "Clicked!")}>Press</button><Text>Waiting</Text></Layout>;
};
-- src/pages/still.jsx --
import dom from "kastro/dom";
const Text = dom.span("text");
if (dom.GEN) console.log("building");
export default () => <Text>{false && <button onClick={() => dom.hide(Text)} />}</Text>;
`)})
	all := scripts(files)
	if len(all) != 1 || len(all[0]) > 130 || regexp.MustCompile(`<|Press|Waiting|layout`).MatchString(all[0]) {
		t.Errorf("the scripts are %q", all)
	}
	if page := files["still/index.html"]; !strings.Contains(page, "<span") || strings.Contains(page, "<script") {
		t.Errorf("the page with no live component is %q", page)
	}
}

func TestRowsShipTheirHandlerOnce(t *testing.T) {
	all := scripts(build(t, kastro.BuildOptions{Dir: write(t, `
-- src/pages/index.jsx --
const Table = ({ name }) => {
  let selected;
  const rows = Array.from({ length: 500 }, (_, id) => ({ id, picks: 0, text: "never shipped" }));
  const select = (row) => { selected = row; console.log("select", name); };
  return (
    <ul onKeyDown={() => alert(rows.filter((row) => row.picks).length + selected.id)}>
      {rows.map((row) => <li onClick={() => { row.picks++; select(row); console.log("row"); }}>{row.text}</li>)}
    </ul>
  );
};
export default () => <><Table name="a" /><Table name="b" /></>;
`)}))
	for text, want := range map[string]int{`"row"`: 1, `"select"`: 1, "alert": 1, "never shipped": 0} {
		if got := strings.Count(all[0], text); got != want {
			t.Errorf("the script has %s %d times, want %d", text, got, want)
		}
	}
}

func manyPages(count int) string {
	site := `
-- kastro.config.js --
export default { languages: ["en", "tr"], timeZone: "Asia/Tokyo" };
-- node_modules/ids/index.js --
let count = 0;
exports.next = () => ++count;
-- src/Post.css --
.post { margin: 0 auto; max-width: 40rem; font-family: system-ui, sans-serif; line-height: 1.5 }
-- src/Post.jsx --
import { next } from "ids";
import Css from "./Post.css";
let rendered = 0;
export default ({ slug }) => (
  <article class={Css.Post} data-n={[++rendered, next(), new Date(0).getHours()]}>
    {"Some text. ".repeat(40)}<button onClick={() => fetch("/like/" + slug)} />
  </article>
);
`
	for i := range count {
		site += fmt.Sprintf("-- src/pages/%d.jsx --\nimport Post from \"../Post.jsx\";\nexport default () => <Post slug=\"post-%[1]d\" />;\n", i)
	}
	return site
}

func TestPagesShareOneScript(t *testing.T) {
	files := build(t, kastro.BuildOptions{Dir: write(t, manyPages(40)), Compress: "off"})
	if all := scripts(files); len(all) != 1 || strings.Contains(all[0], "post-") {
		t.Errorf("the scripts are %q", all)
	}
	if page := files["tr/39/index.html"]; !strings.Contains(page, `["post-39"]`) || !strings.Contains(page, "data-n=1,1,9") {
		t.Errorf("the last page is %q", page)
	}
}

func TestBuildsAreIdenticalAndDecode(t *testing.T) {
	sites := map[string]func() string{"many pages": func() string { return write(t, manyPages(20)) }}
	for _, name := range []string{"landing", "widgets"} {
		sites[name] = func() string { return sitetest.Copy(t, "../../sites/"+name) }
	}
	for _, name := range []string{"packages", "lazy-import", "switch"} {
		archive, err := txtar.ParseFile("testdata/shapes/" + name + ".txtar")
		if err != nil {
			t.Fatal(err)
		}
		sites[name] = func() string { return sitetest.Write(t, archive.Files) }
	}
	for name, site := range sites {
		one, other := build(t, kastro.BuildOptions{Dir: site(), Jobs: 1}), build(t, kastro.BuildOptions{Dir: site(), Jobs: 5})
		if !maps.Equal(one, other) {
			t.Errorf("two builds of %s differ:\n%q\n%q", name, slices.Sorted(maps.Keys(one)), slices.Sorted(maps.Keys(other)))
		}
		if decoded := checkEncodings(t, one); decoded == 0 {
			t.Errorf("%s has no compressed file", name)
		}
	}
}

func checkEncodings(t *testing.T, files map[string]string) (count int) {
	for name, data := range files {
		var reader io.Reader
		var err error
		switch path.Ext(name) {
		case ".br":
			reader = brotli.NewReader(strings.NewReader(data))
		case ".gz":
			reader, err = gzip.NewReader(strings.NewReader(data))
		default:
			continue
		}
		var decoded bytes.Buffer
		if count++; err == nil {
			_, err = decoded.ReadFrom(reader)
		}
		if err != nil || decoded.String() != files[name[:len(name)-3]] {
			t.Errorf("%s does not decode to its file: %v", name, err)
		}
	}
	return count
}

func TestRandomValueInMarkupIsTheSameInTheScript(t *testing.T) {
	files := build(t, kastro.BuildOptions{Dir: write(t, `
-- src/pages/index.jsx --
export default () => {
  const key = "k" + Math.random().toString(36).slice(2);
  const label = key.toUpperCase();
  const visitor = Math.random();
  return <p onClick={() => alert(key + visitor)}>[{label}]</p>;
};
`)})
	key := strings.ToLower(regexp.MustCompile(`\[(\w+)\]`).FindStringSubmatch(files["index.html"])[1])
	if script := scripts(files)[0]; !strings.Contains(script, `"`+key+`"`) || strings.Count(script, "Math.random") != 1 {
		t.Errorf("the key is %s, and the script %s", key, script)
	}
}

func TestFetchIsSentOnce(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		_, _ = io.WriteString(w, `{"stars": 42}`)
	}))
	defer server.Close()
	dir := write(t, `
-- src/Stars.jsx --
export default async () => {
  fetch(import.meta.env.PUBLIC_API + "/visit", { method: "POST" }).then(() => document.title = "counted");
  const { stars } = await (await fetch(import.meta.env.PUBLIC_API + "/stars")).json();
  return <p>{stars}</p>;
};
-- src/pages/index.jsx --
export { default } from "../Stars.jsx";
-- src/pages/other.jsx --
export { default } from "../Stars.jsx";
`)
	options := kastro.BuildOptions{Dir: dir, Env: []string{"PUBLIC_API=" + server.URL}}
	files := build(t, options)
	if !strings.Contains(files["other/index.html"], "<p>42") || !strings.Contains(scripts(files)[0], "/visit") || requests.Load() != 1 {
		t.Errorf("%d requests gave %q", requests.Load(), files)
	}

	server.Close()
	result, _ := kastro.Build(t.Context(), options)
	if got := describe(result.Diagnostics); !strings.HasPrefix(got, "src/Stars.jsx:3:") || !strings.Contains(got, server.URL+"/stars") {
		t.Errorf("a failed request gave %s", got)
	}
}

func TestServeAnswersAsAHost(t *testing.T) {
	url, result := sitetest.Serve(t, write(t, manyPages(1)+"-- src/pages/404.jsx --\nexport default () => <p>Lost</p>;\n"))
	for path, want := range map[string]string{"0/": "200 br", "tr/0/": "200 br", "nowhere": "404 "} {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, url+path, nil)
		request.Header.Set("Accept-Encoding", map[bool]string{true: "gzip, br", false: "identity"}[path != "nowhere"])
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		_ = response.Body.Close()
		if got := fmt.Sprint(response.StatusCode, " ", response.Header.Get("Content-Encoding")); got != want {
			t.Errorf("/%s: got %q, want %q", path, got, want)
		}
		if path == "0/" && len(body) != result.Pages[0].HTML.Wire || path == "nowhere" && !bytes.Contains(body, []byte("Lost")) {
			t.Errorf("/%s: got %q", path, body)
		}
	}
}
