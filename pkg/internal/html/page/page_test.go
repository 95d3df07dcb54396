package page

import (
	"maps"
	"strings"
	"testing"
)

func TestAssemble(t *testing.T) {
	const (
		start = `<!doctype html><html lang="en"><head><meta charset="utf-8">`
		link  = `<link rel="stylesheet" href="/a.css">`
		end   = link + `</head>`
	)
	h := Head{Lang: "en", Links: []Link{{Rel: "stylesheet", Href: "/a.css"}}}
	for _, c := range []struct{ name, markup, want string }{
		{"empty", "", start + end},
		{"text", "Hi", start + end + "Hi"},
		{"fragment", "<p>a</p><title>b</title>", start + end + "<p>a</p><title>b</title>"},
		{"head elements first", `<title><p></title><meta name="a"><template><p>x</p></template><p>a`, start + `<title><p></title><meta name="a"><template><p>x</p></template>` + end + "<p>a"},
		{"html alone", "<html><b>a</b></html>", start + end + "<b>a</b></html>"},
		{"head and body alone", "<head><title>a</title></head><body>b</body>", start + "<title>a</title>" + end + "<body>b</body>"},
		{"svg", "<svg><title>a</title></svg>", start + end + "<svg><title>a</title></svg>"},
		{"comments first", "\ufeff<!--<head>-->\n<!doctype html><p>", start + "<!--<head>-->" + end + "<p>"},
		{"whole", `<!DOCTYPE html><HTML LANG=tr><head id=h><title>a</title><meta charset=UTF-8>` + link + `</head><body></body></HTML>`,
			`<!DOCTYPE html><HTML LANG=tr><head id=h><meta charset=UTF-8><title>a</title>` + end + `<body></body></HTML>`},
		{"old charset", `<meta http-equiv=Content-Type content="text/html;charset=utf-8">`,
			`<!doctype html><html lang="en"><head><meta http-equiv=Content-Type content="text/html;charset=utf-8">` + end},
		{"link in the body", "<p>" + link, start + "</head><p>" + link},
		{"link that does not apply", "<noscript>" + link + "</noscript><template>" + link + "</template>", start + "<noscript>" + link + "</noscript><template>" + link + "</template>" + end},
		{"noscript after the head", "<head></head><noscript>a</noscript>", start + end + "<noscript>a</noscript>"},
		{"unfinished element", "<title>a", start + end + "<title>a"},
		{"unfinished comment", "<!-- a", start + end + "<!-- a"},
		{"unfinished tag", "<meta a='", start + end + "<meta a='"},
	} {
		if got := string(Assemble(c.markup, h)); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestAssembleAddsEverythingOnce(t *testing.T) {
	h := Head{
		Lang: "ar", Dir: "rtl", Script: "/s.js", Data: `["</script><!--"]`,
		Links: []Link{{"stylesheet", `/b.css?a&"`, ""}, {"stylesheet", "/a.css", ""}, {"alternate", "/", "en"}, {"alternate", "/tr/", "tr"}},
	}
	want := `<!doctype html><html lang="ar" dir="rtl" class=a><head><meta charset="utf-8"><link rel=alternate hreflang=tr href=/own>` +
		`<link rel="stylesheet" href="/b.css?a&amp;&#34;"><link rel="stylesheet" href="/a.css"><link rel="alternate" hreflang="en" href="/">` +
		`<script type="application/json" id="Z">["\u003c/script>\u003c!--"]</script><script type="module" src="/s.js"></script></head><p>`
	for _, markup := range []string{"<html class=a><link rel=alternate hreflang=tr href=/own><p>", want} {
		if got := string(Assemble(markup, h)); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}

func TestIDs(t *testing.T) {
	got := IDs(`<body id=body>a<P ID="a&amp;b">x</P><i id=a&b></i><b id=blank> &#32;<i>x</i></b><b id=comment><!---->x</b>
		<input hidden id=void>x<table id=table>x</table><template id=template>x<template></template></div><p id=inert></template>
		<script>"<p id=script>"</script><noscript><p id=noscript></noscript><textarea id=area><p id=text></textarea><p id="">
		<svg><title id=title><b id=inTitle></b></title><path id=path />x<style/><g id=g></g></svg><pre id=pre>` + "\n</pre>")
	want := map[string]Element{
		"body": {"body", true, false}, "a&b": {"p", true, false}, "blank": {"b", false, false}, "comment": {"b", false, false}, "void": {"input", false, true},
		"table": {"table", false, false}, "template": {"template", false, false}, "area": {"textarea", true, false}, "title": {"title", false, false},
		"inTitle": {"b", false, false}, "path": {"path", false, false}, "g": {"g", false, false}, "pre": {"pre", false, false},
	}
	if !maps.Equal(got, want) {
		t.Errorf("\n got %v\nwant %v", got, want)
	}
}

// article returns the markup of a blog post of about 7 kB.
func article(head string) string {
	return `<html><head><title>A post</title><meta name="viewport" content="width=device-width, initial-scale=1">` + head + `</head><body>` +
		`<nav class="A"><ul>` + strings.Repeat(`<li><a class="B" href="/section/">Section</a></li>`, 8) + `</ul>` +
		`<svg viewBox="0 0 24 24"><path d="M4 6h16M4 12h16"/></svg></nav><main id="C">` +
		strings.Repeat(`<h2 id="a-heading">A heading</h2><p>It&#39;s a paragraph with <a href="/posts/other/">a link</a>, some <em>stress</em> and `+
			`<code>a &lt; b</code>. `+strings.Repeat("The rest of it is plain text, as most of a post is. ", 6)+"</p>\n", 14) +
		`</main></body></html>`
}

func BenchmarkAssembleAndMinify(b *testing.B) {
	const script = `<script>const theme = localStorage.getItem("theme"); if (theme) { document.documentElement.dataset.theme = theme; }</script>`
	h := Head{Lang: "en", Links: []Link{{Rel: "stylesheet", Href: "/_k/a.12345678.css"}}, Script: "/_k/a.12345678.js", Data: "[1]"}
	for _, c := range []struct {
		name, markup string
		minify       func([]byte) ([]byte, error)
	}{
		{"plain", article(""), new(Minifier).Minify},
		{"inline script", article(script), new(Minifier).Minify},
		{"inline script, shared Minifier", article(script), new(Minifier).Minify},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(c.markup)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := c.minify(Assemble(c.markup, h)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkIDs(b *testing.B) {
	markup := article("")
	b.SetBytes(int64(len(markup)))
	for b.Loop() {
		IDs(markup)
	}
}
