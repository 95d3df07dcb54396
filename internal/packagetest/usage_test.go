package packagetest

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// A usage is a file of testdata/usage. Comments divide it into these parts:
//
//	import mitt from "mitt";
//	// set-up
//	const bus = mitt();
//	// use
//	log(bus.all.size);
//	// markup
//	bus.all.size
//
// The last is an expression to render, and is left out if only a browser can evaluate it.
type usage struct{ imports, setUp, use, markup string }

var usageParts = regexp.MustCompile(`(?s)^(.+)\n// set-up\n(.+)\n// use\n(.+?)(?:\n// markup\n(.+))?\n$`)

func readUsage(t *testing.T, file string) usage {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	parts := usageParts.FindStringSubmatch(string(text))
	if parts == nil {
		t.Fatalf("%s needs imports, a set-up and a use", file)
	}
	return usage{parts[1], parts[2], parts[3], parts[4]}
}

// pages returns a page for each place where the set-up can stand. Each has a button
// whose handler is the use.
func (u usage) pages() (pages []txtar.File) {
	add := func(name, top, body, click, markup string) {
		text := fmt.Sprintf("%s\nimport { log } from \"../log.js\";\n%s\nexport default %sfunction Page() {\n%s\nreturn <main>%s<button onClick={%s}>Go</button></main>;\n}\n",
			u.imports, top, asyncIfNeeded(body), body, markup, handler(click))
		pages = append(pages, txtar.File{Name: "src/pages/" + name + ".jsx", Data: []byte(text)})
	}
	add("module", u.setUp, "", u.use, "")
	add("body", "", u.setUp, u.use, "")
	// The first click sets up.
	add("handler", "", "let use;", fmt.Sprintf("if (!use) {\n%s\nuse = %s() => {\n%s\n};\n}\n%suse();",
		u.setUp, asyncIfNeeded(u.use), u.use, map[bool]string{true: "await "}[awaits(u.use)]), "")
	if u.markup != "" {
		add("module-markup", u.setUp, "", u.use, "<p>{"+u.markup+"}</p>")
		add("body-markup", "", u.setUp, u.use, "<p>{"+u.markup+"}</p>")
	}
	return pages
}

// handler returns a function with some statements. The visit waits while one is busy.
func handler(statements string) string {
	if awaits(statements) {
		return "async () => {\nwindow.busy++;\n" + statements + "\nwindow.busy--;\n}"
	}
	return "() => {\n" + statements + "\n}"
}

func awaits(code string) bool { return strings.Contains(code, "await ") }

func asyncIfNeeded(code string) string {
	if awaits(code) {
		return "async "
	}
	return ""
}
