package links

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

func checkerOf(base string, names ...string) *Checker {
	files := map[string]bool{}
	for _, name := range names {
		files[name] = true
	}
	return NewChecker(site.Config{Site: "https://example.com", Base: base}, files)
}

func unchanged(href string) string { return href }

func TestResolve(t *testing.T) {
	c := checkerOf("/docs/", "index.html", "a/index.html", "a/b c.png", "docs/deep/index.html", "caf\u00e9/index.html")
	for _, test := range []struct{ written, href, file, fragment string }{
		{"/", "/docs/", "index.html", ""},
		{"/docs", "/docs", "index.html", ""},
		{" /a?q=/#%C3%A9", "/docs/a?q=/#%C3%A9", "a/index.html", "%C3%A9"},
		{"/docs/a/", "/docs/a/", "a/index.html", ""},
		{"/docs/deep/", "/docs/docs/deep/", "docs/deep/index.html", ""},
		{"/docsets", "/docs/docsets", "docsets", ""},
		{"b%20c.png", "b%20c.png", "a/b c.png", ""},
		{"#x", "#x", "a/index.html", "x"},
		{"..", "..", "index.html", ""},
		{"../../out", "../../out", "", ""},
		{"/cafe\u0301/", "/docs/caf%C3%A9/", "caf\u00e9/index.html", ""},
		{"https://example.com/docs/a/#x", "https://example.com/docs/a/#x", "a/index.html", "x"},
	} {
		href, link, internal := c.Resolve(test.written, "/docs/a/")
		if want := (Link{test.written, test.file, test.fragment}); href != test.href || link != want || !internal {
			t.Errorf("%q gives %q, %+v, %v; want %q, %+v", test.written, href, link, internal, test.href, want)
		}
	}
	for _, written := range []string{"//example.org/a", "mailto:a@example.com", "https://example.com/other", "data:,/a"} {
		if href, _, internal := c.Resolve(written, "/docs/a/"); href != written || internal {
			t.Errorf("%q gives %q, %v", written, href, internal)
		}
	}
}

func TestBroken(t *testing.T) {
	c := checkerOf("/", "index.html", "a/index.html", "app/index.html", "manual.pdf")
	c.Add("a/index.html", &Page{Anchors: []string{"here"}})
	c.Add("app/index.html", &Page{Routed: true})
	markup := `<form action=/api></form><p id=own>`
	for _, href := range []string{
		"#own", "#top", "#/route", "#:~:text=a", "a#here", "/app/#any", "/manual.pdf#page=2", "/_k/a.png",
		"/gone", "/A/", "/manual.pdf/", "/a/#there", "#other",
	} {
		markup += `<a href="` + href + `"></a>`
	}
	_, p, _ := c.Visit(route.Location{File: "index.html", URL: "/"}, markup, unchanged)
	c.Add("index.html", p)
	var got []string
	for _, fault := range c.Broken(p, func(file string) bool { return file == "_k/a.png" }) {
		got = append(got, fmt.Sprint(fault.Written, fault.Anchors))
	}
	if want := []string{"/gone[]", "/A/[]", "/manual.pdf/[]", "/a/#there[here]", "#other[own]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHoldsWhileTheLinkedFilesDo(t *testing.T) {
	_, p, _ := checkerOf("/", "a/index.html").Visit(route.Location{File: "index.html", URL: "/"}, `<a href=/a></a><a href=/b></a>`, unchanged)
	for _, test := range []struct {
		files []string
		want  bool
	}{
		{[]string{"a/index.html", "unrelated.txt"}, true},
		{nil, false},
		{[]string{"a/index.html", "b/index.html"}, false},
	} {
		if got := checkerOf("/", test.files...).Holds(p); got != test.want {
			t.Errorf("with %v: got %v", test.files, got)
		}
	}
}
