package kastro_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const typedSite = `
-- tsconfig.json --
{ "extends": "./.kastro/tsconfig.json" }
-- src/pages/index.tsx --
export default () => <p />;
`

func siteToCheck(t *testing.T, archive string) string {
	return sitetest.Write(t, txtar.Parse([]byte(archive)).Files)
}

// withTSC gives a site this repository's TypeScript, from the folder above it as in a workspace.
func withTSC(t *testing.T, dir string) string {
	t.Helper()
	packages, err := filepath.Abs("../../node_modules")
	if err == nil {
		_, err = os.Stat(filepath.Join(packages, "typescript"))
	}
	if err == nil {
		_, err = exec.LookPath("node")
	}
	if err == nil {
		err = os.Symlink(packages, filepath.Join(filepath.Dir(dir), "node_modules"))
	}
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("this needs Node and `npm ci`: %v", err)
	}
	return dir
}

func checkSite(t *testing.T, dir string, strict bool, want error) *kastro.CheckResult {
	t.Helper()
	result, err := kastro.Check(t.Context(), kastro.BuildOptions{Dir: dir, Strict: strict, Env: []string{}})
	if !errors.Is(err, want) {
		t.Fatalf("got %v, want %v\n%+v", err, want, result)
	}
	return result
}

func TestTypes(t *testing.T) {
	marker, code := regexp.MustCompile(`// (TS[TS\d ]+)$`), regexp.MustCompile(`TS\d+`)
	archives(t, "types", func(t *testing.T, a archive) {
		var got, want []string
		var failure error
		for _, file := range a.Files {
			for i, line := range strings.Split(string(file.Data), "\n") {
				for _, code := range code.FindAllString(marker.FindString(line), -1) {
					want, failure = append(want, fmt.Sprintf("%s:%d %s", file.Name, i+1, code)), kastro.ErrFailed
				}
			}
		}
		result := checkSite(t, withTSC(t, sitetest.Write(t, a.Files)), true, failure)
		for _, d := range result.Diagnostics {
			got = append(got, fmt.Sprintf("%s:%d %s", d.Position.File, d.Position.Line, code.FindString(d.Message)))
		}
		if !slices.Equal(got, want) || result.TypesSkipped != "" {
			t.Errorf("got  %q\nwant %q\n%+v", got, want, result)
		}
	})
}

func TestDeclaredExportsAreTheRealOnes(t *testing.T) {
	archive := typedSite
	for i, name := range []string{"kastro/dom", "kastro/i18n", "kastro/css"} {
		module, _ := modules.Catalog{}.Find(name)
		// A name that only one side has is a missing or an excess property.
		archive += fmt.Sprintf("-- src/%d.ts --\nimport * as all from %q;\nexport const names: Record<keyof typeof all | \"default\", 1> = { %s: 1 };\n",
			i, name, strings.Join(module.Exports, ": 1, "))
	}
	if result := checkSite(t, withTSC(t, siteToCheck(t, archive)), true, nil); result.TypesSkipped != "" {
		t.Error(result.TypesSkipped)
	}
}

func TestCheckReportsTheBuildAndTSCTogether(t *testing.T) {
	const line = `export default () => <p title="😀ş" class={Css.Typo} />;`
	dir := withTSC(t, siteToCheck(t, typedSite+"-- src/a.css --\n.a {}\n-- src/pages/a (1).tsx --\nimport Css from '../a.css';\n"+line))
	found := checkSite(t, dir, false, kastro.ErrFailed).Diagnostics
	want := kastro.Position{File: "src/pages/a (1).tsx", Line: 2, Column: 47, LineText: line}
	fromTSC := slices.IndexFunc(found, func(d kastro.Diagnostic) bool { return strings.Contains(d.Message, "TS2339") })
	if len(found) != 2 || fromTSC < 0 || found[fromTSC].Position != want || !strings.Contains(found[1-fromTSC].Message, "named Typo") {
		t.Errorf("got %+v, want the build's error, and tsc's at %+v", found, want)
	}
}

func TestCheckHintsAtExtends(t *testing.T) {
	dir := withTSC(t, siteToCheck(t, strings.Replace(typedSite, `"extends": "./.kastro/tsconfig.json"`, "", 1)))
	if found := checkSite(t, dir, false, kastro.ErrFailed).Diagnostics; !strings.Contains(found[0].Hint, `"extends"`) {
		t.Errorf("got %+v", found)
	}
}

func TestCheckHintsAtTheTypesOfData(t *testing.T) {
	const site = typedSite + `
-- src/content/products.csv --
name,price
a,1
-- src/content/shops.csv --
name,floor
a,1
-- src/fields.d.ts --
declare namespace Kastro { interface Collections { products: { price: number } } }
-- src/pages/list.tsx --
import { getCollection } from "kastro/content";
export const prices = (await getCollection("products")).map(({ data }) => data.price.toFixed());
export const floors = (await getCollection("shops")).map(({ data }) => data.floor.toFixed());
export default () => "";
`
	found := checkSite(t, withTSC(t, siteToCheck(t, site)), false, kastro.ErrFailed).Diagnostics
	if len(found) != 1 || found[0].Position.Line != 3 || !strings.Contains(found[0].Hint, "interface Collections") {
		t.Errorf("got %+v, want a hint for the collection that has no type", found)
	}
}

func TestCheckSaysWhyTypesWereSkipped(t *testing.T) {
	const tsc = "-- node_modules/.bin/tsc --\n-- node_modules/.bin/tsc.cmd --\n"
	for _, c := range []struct {
		archive, why string
		strictly     error
	}{
		{typedSite, "has no tsc ", nil},
		{strings.Replace(typedSite, "tsconfig.json --", "other.json --", 1) + tsc, "has no tsconfig.json", nil},
		{typedSite + tsc, "node is not on the PATH", kastro.ErrFailed},
		{typedSite + tsc + "-- .kastro --\n", "not a folder", kastro.ErrFailed},
	} {
		t.Run(c.why, func(t *testing.T) {
			t.Setenv("PATH", "")
			dir := siteToCheck(t, c.archive)
			if got := checkSite(t, dir, false, nil).TypesSkipped; !strings.Contains(got, c.why) {
				t.Errorf("got %q", got)
			}
			checkSite(t, dir, true, c.strictly)
		})
	}
}

func TestCheckFailsWithABrokenTSC(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an empty tsc.cmd succeeds")
	}
	dir := withTSC(t, siteToCheck(t, typedSite+"-- node_modules/.bin/tsc --\n"))
	if found := checkSite(t, dir, false, kastro.ErrFailed).Diagnostics; !strings.Contains(found[0].Message, "tsc failed") {
		t.Errorf("got %+v", found)
	}
}

func TestCheckLeavesTheOutputAlone(t *testing.T) {
	dir := siteToCheck(t, typedSite)
	dist, past := filepath.Join(dir, "dist"), time.Unix(1e9, 0)
	checkSite(t, dir, true, nil)
	if _, err := os.Stat(dist); !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("dist: %v", err)
	}
	if err := errors.Join(os.Mkdir(dist, 0o777), os.Chtimes(dist, past, past)); err != nil {
		t.Fatal(err)
	}
	checkSite(t, dir, true, nil)
	if info, err := os.Stat(dist); err != nil || !info.ModTime().Equal(past) {
		t.Errorf("dist was touched: %v", err)
	}
}

func TestAFreshCloneBuildsTheSameWithItsPaths(t *testing.T) {
	dir := siteToCheck(t, `
-- tsconfig.json --
{ "extends": "./.kastro/tsconfig.json", "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }
-- src/sloppy.cjs --
exports.mode = function () { return this === undefined ? "strict" : "sloppy"; };
-- src/pages/index.tsx --
import { mode } from "@/sloppy.cjs";
export default () => <p onClick={() => alert(mode())}>{mode.call(undefined)}</p>;
`)
	var outputs [2]string
	for i := range outputs {
		result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Strict: true, Compress: "off", Env: []string{}})
		if err != nil {
			t.Fatalf("%v: %+v", err, result)
		}
		if _, err := os.Stat(filepath.Join(dir, ".kastro", "tsconfig.json")); err != nil {
			t.Fatal(err)
		}
		outputs[i] = snapshot(t, result.Out, regexp.MustCompile(`\.(html|js)$`))
	}
	if outputs[0] != outputs[1] {
		t.Errorf("first:\n%s\nsecond:\n%s", outputs[0], outputs[1])
	}
}
