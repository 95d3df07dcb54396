const url = require("url"), qs = require("querystring"), { win32 } = require("path");
> ["HTTP://u:p%40@Example.com:8080/a b/../c?x=1&y='#h", "/a/b?c=d", "//host/path", "mailto:me@example.com", "file:///a/b", "http://[::1]:80", "https://münchen.de", "a\\b?c\\d", "javascript:alert(1)", "git+ssh://git@host/x.git", "data:text/plain,a b", "", "#x", "http://a.b?q"].map((u) => ({ ...url.parse(u) }))
> [url.parse("/a?b=1&b=2&c", true).query, url.parse("/a", true).query, url.parse("//h/p", false, true).host]
> [{ protocol: "https", hostname: "a.b", port: 1, pathname: "x#y", query: { q: [1, "é"] }, hash: "h" }, { protocol: "mailto:", auth: "a", host: "b" }, { pathname: "/a", search: "b" }, { protocol: "file:", pathname: "/a" }, "http://A/b c"].map((u) => url.format(u))
> url.format(new URL("https://u:p@a.b/?q#h"), { auth: false, fragment: false })
> ["g", "./g/", "/g", "//g", "?y", "#s", "", ".", "..", "../../../g", "g;x?y#s", "https://o/x/../y", "mailto:a@b", "http://o/x/../y"].map((to) => url.resolve("http://a/b/c/d;p?q", to))
> [["/one/two/three", "four"], ["a/b", "../../c"], ["", "x"], ["a.css", "b.png"], ["/a/", "//h/p"], ["http://a", "b"]].map(([a, b]) => url.resolve(a, b))
> [url.domainToASCII("español.com"), url.domainToUnicode("xn--espaol-zwa.com"), url.pathToFileURL("/a b#c").href, url.fileURLToPath("file:///a%20b"), url.urlToHttpOptions(new URL("http://a:1/b?c")).path]
> [qs.parse("a=1&a=2&b&c=%zz+%C3%A9&=x&&__proto__=p"), qs.parse("a:1;b:2", ";", ":"), qs.stringify({ a: [1, 2], b: "é &", c: null, d: {}, e: [] }), qs.escape("a b!")]
> ["C:\\a\\b.txt", "c:/a/../b/", "\\\\srv\\share\\x", "a\\b", "/a", "C:"].map((p) => [win32.isAbsolute(p), win32.normalize(p), win32.parse(p), win32.dirname(p)])
> [win32.join("a", "..\\b", "c/d"), win32.resolve("C:\\a", "b", "..\\c"), win32.relative("C:\\a\\b", "C:\\a\\c"), win32.format({ dir: "a", name: "b", ext: ".c" })]
