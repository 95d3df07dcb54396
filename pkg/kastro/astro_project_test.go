package kastro_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// What Astro's own output is the judge of is in internal/astrotest.

func wantTexts(t *testing.T, files map[string]string, file string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if text, lacks := strings.CutPrefix(text, "no "); strings.Contains(files[file], text) == lacks || files[file] == "" {
			t.Errorf("%s: has %q is %v:\n%s", file, text, lacks, files[file])
		}
	}
}

func TestWhatCountsAsAnAstroProject(t *testing.T) {
	t.Parallel()
	const page = "-- src/pages/index.astro --\n<a href=\"/docs/\">{Astro.site.href}</a>\n"
	for more, isAstro := range map[string]bool{
		"":                            true,
		"-- src/pages/_Part.jsx --\n": true,
		"-- src/pages/other.jsx --\nexport default () => <p />\n": false,
		"-- kastro.config.js --\nexport default {}\n":             false,
	} {
		files := build(t, kastro.BuildOptions{Dir: write(t, page+more), Site: "https://example.com", Base: "docs"})
		if _, hasSitemap := files["sitemap.xml"]; hasSitemap == isAstro {
			t.Errorf("with %q, there is a sitemap: %v", more, hasSitemap)
		}
		if isAstro {
			wantTexts(t, files, "index.html", "no canonical", ">https://example.com/<")
		} else {
			wantTexts(t, files, "index.html", "canonical href=https://example.com/docs/")
		}
	}
}

const astroProject = `
-- astro.config.mjs --
import sitemap from "@astrojs/sitemap";
import { hidden } from "./src/hidden.js";
import { envField } from "astro/config";

export default {
  site: "https://example.com",
  outDir: "build",
  build: { format: "file", inlineStylesheets: "auto" },
  env: { schema: { API: envField.string({ context: "client", access: "public", default: "first-api" }) } },
  integrations: [sitemap({ filter: (url) => !url.includes(hidden) })],
};
-- kastro.config.js --
export default { compress: "off", transforms: [{ selector: "b", transform: (node) => ({ ...node, tagName: "strong" }) }] };
-- tsconfig.json --
{ "extends": "astro/tsconfigs/strict", "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }
-- src/hidden.js --
export const hidden = "about";
-- src/Layout.astro --
---
import { ClientRouter } from "astro:transitions";
---
<head><ClientRouter /><link rel="sitemap" href="/sitemap-index.xml" /></head>
<slot />
<style is:global>p { color: red }</style>
-- src/pages/index.astro --
---
import Layout from "@/Layout.astro";
---
<Layout><a href="/about"><b>About</b></a></Layout>
-- src/pages/about.astro --
---
import Layout from "@/Layout.astro";
---
<Layout><p>About</p></Layout>
<script>
  import { API } from "astro:env/client";
  import { hidden } from "@/hidden.js";
  document.addEventListener("astro:page-load", () => console.log(API, hidden));
</script>
-- src/pages/gone.astro --
---
return new Response(null, { status: 404 });
---
-- src/pages/part.astro --
---
export const partial = true;
---
<b>Part</b>
`

func TestAstroProjectBuildsAgainAndDeploys(t *testing.T) {
	t.Parallel()
	dir := write(t, astroProject)
	sources := readAll(t, filepath.Join(dir, "src"))
	files := build(t, kastro.BuildOptions{Dir: dir})
	want := []string{".kastro-manifest.json", "about.html", "index.html", "part.html", "sitemap-0.xml", "sitemap-index.xml"}
	if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) {
		t.Errorf("the output is %v", got)
	}
	wantTexts(t, files, "index.html", "<strong>", "@view-transition", "p{color:red}", "no <script", "no kastro:")
	wantTexts(t, files, "about.html", `new Event("astro:page-load")`, "first-api", "no kastro:")
	wantTexts(t, files, "sitemap-0.xml", "/part<", "no /about")
	if files["part.html"] != "<b>Part</b>" || !maps.Equal(sources, readAll(t, filepath.Join(dir, "src"))) {
		t.Errorf("src has changed, or the partial page is %q", files["part.html"])
	}
	if !maps.Equal(files, build(t, kastro.BuildOptions{Dir: dir})) {
		t.Error("a build from the cache differs")
	}

	edit := func(file, from, to string) {
		text, err := os.ReadFile(filepath.Join(dir, file))
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, file), []byte(strings.Replace(string(text), from, to, 1)), 0o644)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	edit("src/hidden.js", "about", "part")
	edit("src/pages/gone.astro", "new Response(null, { status: 404 })", `Astro.redirect("/about")`)
	edit("src/pages/part.astro", "true", "false")
	files = build(t, kastro.BuildOptions{Dir: dir, Env: []string{"API=second-api"}})
	wantTexts(t, files, "sitemap-0.xml", "/about<", "no /part")
	wantTexts(t, files, "about.html", "second-api")
	wantTexts(t, files, "gone.html", "2;url=/about")
	wantTexts(t, files, "part.html", "<!doctype html>")

	edit("astro.config.mjs", `"auto"`, `"never"`)
	target := t.TempDir()
	if result, err := kastro.Deploy(t.Context(), kastro.DeployOptions{Target: target, BuildOptions: kastro.BuildOptions{Dir: dir}}); err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	wantTexts(t, readAll(t, target), "index.html", "/_k/style.", "no color:red")
}

func TestCheckLeavesAstroItsTypes(t *testing.T) {
	t.Parallel()
	result, err := kastro.Check(t.Context(), kastro.BuildOptions{Dir: write(t, astroProject), Env: []string{}})
	if err != nil || !strings.Contains(result.TypesSkipped, "astro check") {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAstroProjectIsServed(t *testing.T) {
	t.Parallel()
	s := develop(t, astroProject)
	production, _ := sitetest.Serve(t, write(t, astroProject))
	for path, want := range map[string]string{"/": "[200]", "/about": "[200]", "/about.html": "[200]", "/sitemap-0.xml": "[200]", "/gone": "[404]", "/other": "[404]"} {
		if s.shows(path, want); !strings.HasPrefix(fetched(t, strings.TrimSuffix(production, "/")+path), want) {
			t.Errorf("in production, %s is not %s", path, want)
		}
	}
	s.replace("src/hidden.js", "about", "part")
	s.shows("/sitemap-0.xml", "/about<")
	s.replace("astro.config.mjs", `"file"`, `"directory"`)
	s.shows("/about.html", "[404]")
	s.shows("/about/", "[200]", "About")
}

func TestSecretOfAstroEnvReachesNoScript(t *testing.T) {
	t.Parallel()
	dir := write(t, `
-- astro.config.mjs --
export default { env: { schema: { TOKEN: { type: "string", context: "server", access: "secret" } } } };
-- src/Button.jsx --
export default ({ token }) => <button onClick={() => alert(token)} />;
-- src/pages/index.astro --
---
import { TOKEN } from "astro:env/server";
import Button from "../Button.jsx";
---
<Button token={TOKEN} />
`)
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Env: []string{"TOKEN=open-sesame"}})
	if got := describe(result.Diagnostics); err == nil || !strings.Contains(got, "TOKEN") || strings.Contains(got, "open-sesame") {
		t.Errorf("%v\n%s", err, got)
	}
}
