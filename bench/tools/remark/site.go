package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strconv"
)

// A pluginSet is three plugins that sites often have together.
type pluginSet struct {
	names    string
	packages []string
	module   string // whose default export has the lists
	addition string // to each post, so that the plugins have work
	mark     string // that each page then has
}

var sets = map[string]pluginSet{
	"headings": {
		names:    "remark-toc, rehype-slug and rehype-autolink-headings",
		packages: []string{"remark-toc", "rehype-slug", "rehype-autolink-headings"},
		module: `import toc from "remark-toc"; import slug from "rehype-slug"; import autolink from "rehype-autolink-headings";
export default { remarkPlugins: [toc], rehypePlugins: [slug, autolink] };`,
		addition: "\n## Contents\n\n## Last words\n",
		mark:     "icon-link",
	},
	"syntax": {
		names:    "remark-directive, remark-math and rehype-katex",
		packages: []string{"remark-directive", "remark-math", "rehype-katex"},
		module: `import directive from "remark-directive"; import math from "remark-math"; import katex from "rehype-katex";
export default { remarkPlugins: [directive, math], rehypePlugins: [katex] };`,
		addition: "\n:::note\nSo $a^2 + b^2 = c^2$.\n:::\n",
		mark:     "katex-html",
	},
	"words": {
		names:    "reading-time, remark-emoji and rehype-external-links",
		packages: []string{"reading-time", "mdast-util-to-string", "remark-emoji", "rehype-external-links"},
		module: `import readingTime from "reading-time"; import { toString } from "mdast-util-to-string";
import emoji from "remark-emoji"; import links from "rehype-external-links";
const minutes = () => (tree, file) => { file.data.astro.frontmatter.minutes = readingTime(toString(tree)).text };
export default { remarkPlugins: [minutes, emoji], rehypePlugins: [links] };`,
		addition: "\nSee https://example.com :tea:\n",
		mark:     "nofollow",
	},
}

const (
	kastroConfig = `import markdown from "./plugins.mjs"; export default { markdown };`
	astroConfig  = `import { unified } from "@astrojs/markdown-remark"; import plugins from "./plugins.mjs";
export default { build: { inlineStylesheets: "never" }, markdown: { processor: unified(plugins) } };`
)

// generate writes the blog as a Kastro site, and as an Astro project.
func generate(ctx context.Context, site, project string, posts int, set pluginSet) error {
	packages, err := filepath.Abs("internal/markdowntest/node_modules")
	if _, missing := os.Stat(packages); err != nil || missing != nil {
		return errors.New("run this after npm ci in internal/markdowntest")
	}
	if err := command(ctx, "go", "run", "./bench/speed", "-generate", site, "-only", "bare", "-posts", strconv.Itoa(posts)); err != nil {
		return err
	}
	var errs []error
	files, _ := filepath.Glob(filepath.Join(site, "src/content/blog/*.md")) // the pattern is valid
	for _, file := range files {
		text, err := os.ReadFile(file)
		errs = append(errs, err, os.WriteFile(file, append(text, set.addition...), 0o666))
	}
	sheet, err := os.ReadFile(filepath.Join(site, "src/style.css"))
	errs = append(errs, err,
		os.CopyFS(project, os.DirFS("bench/speed/sites/bare/astro")),
		os.CopyFS(filepath.Join(project, "src/content"), os.DirFS(filepath.Join(site, "src/content"))),
		os.WriteFile(filepath.Join(project, "src/style.css"), sheet, 0o666),
		os.WriteFile(filepath.Join(project, "astro.config.mjs"), []byte(astroConfig), 0o666),
		os.WriteFile(filepath.Join(site, "kastro.config.js"), []byte(kastroConfig), 0o666))
	for _, dir := range []string{site, project} {
		errs = append(errs, os.WriteFile(filepath.Join(dir, "plugins.mjs"), []byte(set.module), 0o666), os.MkdirAll(filepath.Join(dir, "node_modules/@astrojs"), 0o777))
		for _, name := range append(set.packages, "@astrojs/markdown-remark") {
			errs = append(errs, os.Symlink(filepath.Join(packages, name), filepath.Join(dir, "node_modules", name)))
		}
	}
	return errors.Join(errs...)
}
