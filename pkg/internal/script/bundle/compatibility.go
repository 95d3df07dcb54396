package bundle

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// This file makes up for where a bundle, or QuickJS, differs from Node in ways that packages notice.

// withInterop lets CommonJS call an ES module's default export. See the engine's node/internal/interop.ts.
func withInterop(bundled string) string {
	const marked = `, "__esModule", { value: true }), mod)`
	return strings.Replace(bundled, "__defProp({}"+marked, `__defProp("default" in mod ? __engine.baseFor(mod) : {}`+marked, 1)
}

var setsFlag = regexp.MustCompile(`, "[dgimsy]*v[dgimsy]*"\)`)

// withSets hands the engine the patterns with the flag v, literals too, which esbuild has written as calls. See its web/regexp-sets.ts.
func withSets(bundled string) string {
	var out strings.Builder
	for line := range strings.Lines(bundled) {
		if strings.Contains(line, "new RegExp(") && setsFlag.MatchString(line) {
			line = strings.ReplaceAll(line, "new RegExp(", "__engine.withSets(")
		}
		out.WriteString(line)
	}
	return out.String()
}

var lastMatch = regexp.MustCompile(`\bRegExp(\.(\$[1-9_]|lastMatch|lastParen|leftContext|rightContext)\b|\["\$)`)

// trackMatches returns statements that turn on RegExp.$1 for each package that leads to a use of it.
func trackMatches(bundled, metafile string) (statements string) {
	var users []string
	for rest := bundled; ; {
		at := strings.Index(rest, "RegExp")
		if at < 0 {
			break
		}
		before := bundled[:len(bundled)-len(rest)+at]
		rest = rest[at+len("RegExp"):]
		if lastMatch.MatchString(bundled[max(len(before)-1, 0):min(len(before)+len("RegExp.rightContext "), len(bundled))]) {
			users = append(users, before)
		}
	}
	if users == nil {
		return ""
	}
	var meta account
	_ = json.Unmarshal([]byte(metafile), &meta) // esbuild wrote it
	files := map[string]bool{}
	for _, before := range users {
		files[meta.lastNamedIn(before)] = true
	}
	for _, stub := range meta.Inputs["<stdin>"].Imports {
		index, err := strconv.Atoi(strings.TrimPrefix(stub.Path, virtualPrefix+stubPrefix))
		if err == nil && meta.leadsTo(stub.Path, files, map[string]bool{}) {
			statements += fmt.Sprintf("$$packages[%d] = ((load) => () => (__engine.trackMatches(), load()))($$packages[%[1]d]);\n", index)
		}
	}
	return statements
}

// lastNamedIn returns the input that the end of a bundle's text is from. esbuild starts each with its name in a comment.
func (a *account) lastNamedIn(text string) string {
	for {
		start := strings.LastIndex(text, "\n// ")
		if start < 0 {
			return ""
		}
		name, _, _ := strings.Cut(text[start+len("\n// "):], "\n")
		if _, ok := a.Inputs[name]; ok {
			return name
		}
		text = text[:start]
	}
}

func (a *account) leadsTo(input string, files, seen map[string]bool) bool {
	seen[input] = true
	for _, i := range a.Inputs[input].Imports {
		if !seen[i.Path] && a.leadsTo(i.Path, files, seen) {
			return true
		}
	}
	return files[input]
}
