package typings

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/npm"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

const extendHint = `The site's tsconfig.json needs "extends": "./.kastro/tsconfig.json".`

const unknownHint = "If this is a field of a collection, give that a schema, or state it in a .d.ts file in src: declare namespace Kastro { interface Collections { products: { price: number } } }. " +
	"The config's params go in interface Params, and an imported data file takes `as`."

// Check runs the site's tsc and logs what it finds. If it does not run, skipped says
// why. That is a warning too where the site is set up for tsc, and so expects a check.
// Unwritten is what Write returned.
func Check(ctx context.Context, tree *site.Tree, unwritten error, log *diag.Log) (skipped string) {
	tsc := findTSC(tree.Root())
	if tsc == "" {
		return "the site has no tsc (install it with: npm install --save-dev typescript)"
	}
	if _, err := os.Stat(tree.Abs("tsconfig.json")); err != nil {
		return `the site has no tsconfig.json (create it with: { "extends": "./.kastro/tsconfig.json" })`
	}
	cannot := func(why, hint string) string {
		log.Add(diag.Warningf(diag.Position{}, "tsc cannot run: %s", why).WithHint("%s", hint))
		return why
	}
	if errors.Is(unwritten, ErrNotLoaded) {
		return unwritten.Error()
	} else if unwritten != nil {
		return cannot(unwritten.Error(), "The types go there. Check that you may write to it, or delete it.")
	}
	if _, err := exec.LookPath("node"); err != nil {
		return cannot("node is not on the PATH", "Install Node.js. Only tsc needs it.")
	}

	cmd := npm.Command(ctx, tsc, "typescript", "--project", "tsconfig.json", "--noEmit", "--pretty", "false")
	cmd.Dir = tree.Root()
	cmd.WaitDelay = time.Second // tsc is a launcher, whose child may keep the pipe open
	output, err := cmd.CombinedOutput()
	found := parse(tree, string(output))
	for _, d := range found {
		log.Add(d)
	}
	if err != nil && len(found) == 0 {
		log.Add(diag.Errorf(diag.Position{}, "%s", strings.TrimSpace("tsc failed: "+err.Error()+"\n"+string(output))).
			WithHint("Install the site's packages again."))
		return "tsc failed"
	}
	return ""
}

// findTSC looks where npm's scripts would: in the site, then in the folders above it.
func findTSC(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		// On Windows, LookPath finds tsc.cmd or tsc.exe.
		name := filepath.Join(dir, "node_modules", ".bin", "tsc")
		if runtime.GOOS == "windows" {
			if found, err := exec.LookPath(name); err == nil {
				return found
			}
		} else if _, err := os.Lstat(name); err == nil {
			return name // even if it cannot run, which is then reported
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

// message matches "src/a.tsx(3,7): error TS2339: …", where the place is optional.
var message = regexp.MustCompile(`^(?:(\S.*?)\((\d+),(\d+)\): )?error (TS\d+): (.*)`)

// parse reads tsc's plain output, in which indented lines go on with a message.
func parse(tree *site.Tree, output string) (found []*diag.Diagnostic) {
	config, _ := tree.Text("tsconfig.json") // tsc says so if it cannot be read
	sources := map[string][]string{}
	for line := range strings.Lines(output) {
		line = strings.TrimRight(line, "\r\n")
		match := message.FindStringSubmatch(line)
		if match == nil {
			if len(found) > 0 && strings.HasPrefix(line, " ") {
				found[len(found)-1].Message += "\n" + line
			}
			continue
		}
		at := diag.Position{File: filepath.ToSlash(match[1])}
		if at.File != "" {
			if _, read := sources[at.File]; !read {
				text, _ := tree.Text(at.File) // the message stands without its line
				sources[at.File] = strings.Split(text, "\n")
			}
			at.Line, _ = strconv.Atoi(match[2])
			at.Column, _ = strconv.Atoi(match[3])
			if lines := sources[at.File]; at.Line >= 1 && at.Line <= len(lines) {
				at.LineText = lines[at.Line-1]
				at.Column = inCharacters(at.LineText, at.Column)
			}
		}
		d := diag.Errorf(at, "%s (%s)", match[5], match[4])
		if lacksOurTypes(match[4]) && !strings.Contains(config, folder+"/tsconfig") {
			d.Hint = extendHint
		} else if match[4] == "TS18046" || match[4] == "TS2571" || strings.Contains(strings.ToLower(match[5]), "type 'unknown' is not") {
			d.Hint = unknownHint
		}
		found = append(found, d)
	}
	return found
}

// lacksOurTypes reports whether a code is one of tsc's for an unknown module, or for unknown JSX.
func lacksOurTypes(code string) bool {
	return code == "TS2307" || code == "TS7026" || code == "TS17004"
}

// inCharacters converts a column that counts UTF-16 units.
func inCharacters(line string, column int) int {
	units := utf16.Encode([]rune(line))
	if column < 1 || column > len(units)+1 {
		return column
	}
	return len(utf16.Decode(units[:column-1])) + 1
}
