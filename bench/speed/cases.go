package main

import "fmt"

// A scenario is one case of the benchmark, and one row of its table.
type scenario struct {
	name    string // for -only; two sizes of one case share it
	title   string
	design  *design
	posts   int
	measure measure
	peers   []string // the tools that can build it beside Kastro

	// sameAs, if set, is the case whose builds by peers stand for this one's.
	sameAs *scenario
	// base, if set, is another of Kastro's cases, and compare words how this one stands to it.
	base    *scenario
	compare func(this, base *trial) string
	// optional cases run only if -only names them.
	optional bool
}

// plan returns the cases for a blog of the given size.
func plan(posts int) []*scenario {
	var scenarios []*scenario
	add := func(s scenario) *scenario {
		scenarios = append(scenarios, &s)
		return &s
	}
	// No other tool compresses its output, so Kastro does so only where the title says.
	uncompressed := cold("--compress", "off")
	hugo, all := []string{"hugo"}, []string{"hugo", "eleventy", "astro"}

	whole := add(scenario{name: "bare", title: "a bare blog", design: &bare, posts: posts, measure: uncompressed, peers: all})
	add(scenario{name: "compressed", title: "the same, compressed", design: &bare, posts: posts, measure: cold(), sameAs: whole})
	add(scenario{name: "edit", title: "one post edited, with the year in the footer, compressed", design: &year, posts: posts, measure: edited, peers: hugo})
	small := add(scenario{name: "small", title: "a small blog, compressed", design: &bare, posts: 9, measure: cold(), peers: all})
	add(scenario{name: "small", title: "the same, as Kastro's first run on a machine", design: &bare, posts: 9, measure: firstRun, sameAs: small})

	for _, c := range []scenario{{name: "zod", design: &zod}, {name: "lodash", design: &lodash}} {
		c.title, c.posts, c.measure, c.base, c.compare = c.name+" in the layout", posts, uncompressed, whole, costOfPage
		add(c)
	}

	themed := posts * 3 / 10
	part := add(scenario{name: "bare", title: whole.title, design: &bare, posts: themed, measure: uncompressed})
	for _, c := range []scenario{{name: "blog", design: &blogTheme}, {name: "docs", design: &docsTheme}} {
		c.title, c.posts, c.measure, c.base, c.compare = "the "+c.name+" theme", themed, uncompressed, part, costOfPage
		c.peers = hugo
		add(c)
	}

	for _, c := range []scenario{
		{name: "json", title: "a page for each row of a JSON file", design: &jsonRows},
		{name: "csv", title: "a page for each row of a CSV file", design: &csvRows},
		{name: "flat", title: "the docs theme, all in one folder", design: &flatDocs},
		{name: "related", title: "related posts by tag", design: &related},
	} {
		c.posts, c.measure = posts/10, uncompressed
		few := add(c)
		c.title, c.posts, c.base, c.compare = "the same, ten times as large", posts, few, growth
		add(c)
	}

	for _, c := range []scenario{
		{title: "a post's body", measure: served(saveBody)},
		{title: "front matter", measure: served(saveFrontMatter)},
		{title: "the layout", measure: served(saveComponent)},
		{title: "the stylesheet", measure: served(saveSheet)},
	} {
		c.name, c.title, c.design, c.posts, c.optional = "serve", "`serve`, "+c.title+" saved", &bare, posts, true
		add(c)
	}
	return scenarios
}

func costOfPage(this, base *trial) string {
	ratio := this.median(cpuTime) / this.median(pageCount) / (base.median(cpuTime) / base.median(pageCount))
	return fmt.Sprintf("%.2f × the bare blog's CPU for a page", ratio)
}

func growth(this, base *trial) string {
	return fmt.Sprintf("%.1f × the CPU, %.1f × the bytes", this.median(cpuTime)/base.median(cpuTime), this.median(outputSize)/base.median(outputSize))
}
