package kastro_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const zodSite = `
-- src/content.config.ts --
import { defineCollection } from "kastro/content";
import { z } from "zod";
const posts = z.object({
  title: z.string().min(2),
  date: z.date(),
  reviewed: z.coerce.date().optional(),
  version: z.string().optional(),
  tags: z.array(z.string()).default(["none"]),
  series: z.string().transform((name) => name.toUpperCase()).optional(),
  author: z.object({ email: z.email() }).optional(),
});
const prices = z.object({ id: z.string(), price: z.number().positive() });
export const collections = { posts: defineCollection({ schema: posts }), prices: defineCollection({ schema: prices }) };
-- src/pages/data.json.js --
import { getCollection } from "kastro/content";
const show = (data) => Object.entries(data).map(([key, value]) => key + "=" + (value instanceof Date ? value.toISOString().slice(0, 10) : JSON.stringify(value)));
export const GET = async () => new Response([...await getCollection("posts"), ...await getCollection("prices")].map(({ data }) => show(data).join(" ") + "\n").join(""));
-- src/pages/index.md --
`

// buildWithZod builds a site that finds zod in the folder above it, as in a workspace.
func buildWithZod(t *testing.T, content string) (*kastro.Result, error) {
	t.Helper()
	zod := npmPackage(t, "zod")
	dir := sitetest.Write(t, txtar.Parse([]byte(zodSite+content)).Files)
	if err := os.CopyFS(filepath.Join(filepath.Dir(dir), "node_modules", "zod"), os.DirFS(zod)); err != nil {
		t.Fatal(err)
	}
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Compress: "off", Env: []string{}})
	if result == nil {
		t.Fatal(err)
	}
	return result, err
}

func TestZodShapesEntries(t *testing.T) {
	t.Parallel()
	result, err := buildWithZod(t, `-- src/content/posts/a.md --
---
title: 1984
date: 1 March 2024
reviewed: "2024-04-02"
version: 2
series: basics
unknown: dropped
---
-- src/content/posts/b.md --
+++
title = "Second"
date = 2024-03-02
tags = ["go"]
+++
-- src/content/prices.csv --
id,price
1,2.5
`)
	if err != nil || len(result.Diagnostics) > 0 {
		t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
	}
	const want = `title="1984" date=2024-03-01 reviewed=2024-04-02 version="2" tags=["none"] series="BASICS"
title="Second" date=2024-03-02 tags=["go"]
id="1" price=2.5
`
	if got, err := os.ReadFile(filepath.Join(result.Out, "data.json")); string(got) != want {
		t.Errorf("got %v:\n%s\nwant:\n%s", err, got, want)
	}
}

func TestZodFaultsNameFileLineAndField(t *testing.T) {
	t.Parallel()
	result, err := buildWithZod(t, `-- src/content/posts/a.md --
---
date: 2024-03-01
title: A
author:
  email: nobody
---
-- src/content/posts/b.md --
---
title: No date
---
-- src/content/prices.csv --
id,price
tea,2
milk,-1
`)
	if !errors.Is(err, kastro.ErrFailed) {
		t.Errorf("the build returned %v", err)
	}
	var got strings.Builder
	for line := range strings.Lines(describe(result.Diagnostics)) {
		if !strings.HasPrefix(line, "  hint") {
			got.WriteString(line)
		}
	}
	const want = `src/content/posts/a.md:3:1: error: title: Too small: expected string to have >=2 characters
src/content/posts/a.md:5:3: error: author.email: Invalid email address
src/content/posts/b.md:2:1: error: date: Invalid input: expected date, received undefined
src/content/prices.csv:3:6: error: price: Too small: expected number to be >0
`
	if got.String() != want {
		t.Errorf("got:\n%s\nwant:\n%s", &got, want)
	}
}
