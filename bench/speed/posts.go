package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

const (
	seed = 1

	vocabulary = `the of and to in is that it for on with as at by from this be or an are was not but have they which one
all there when can more if will about up out them then some so into time has two like than first been now long down day
get come made may part over new sound take only little work know place year live back give most very after thing just
name good sentence think say great where help through much before line right mean old any same tell follow want show
around form three small set put end does another well large must big even such because turn here why ask went read need
land different home move try kind hand picture again change off play air away animal house point page letter answer found
study still learn should world high every near add food between own below country plant last school keep tree never city
earth light thought head under story left few while along might close something seem next hard open example begin life
always those both paper together group often run important until side night walk white sea grow took river carry state
once book hear stop without second later miss idea enough face watch far really almost above sometimes mountain young
harbour compiler window signal garden measure pattern network journey library weather machine question distance`
)

var words = strings.Fields(vocabulary)

// samples are the code blocks. Each post fills in a name and numbers of its own, so
// that no tool can highlight one block and reuse it.
var samples = [...]string{
	"```go\n// %[1]s sums the values over a limit.\nfunc %[1]s(values []int) (int, error) {\n\ttotal := %[2]d\n" +
		"\tfor i, v := range values {\n\t\tif v < %[3]d {\n\t\t\treturn 0, fmt.Errorf(\"%[4]s at %%d\", i)\n\t\t}\n" +
		"\t\ttotal += v\n\t}\n\treturn total, nil\n}\n```",
	"```js\n// %[1]s loads a page of results.\nexport async function %[1]s(url, limit = %[2]d) {\n" +
		"  const response = await fetch(url);\n  if (!response.ok) {\n    throw new Error(\"%[4]s\");\n  }\n" +
		"  const items = await response.json();\n  return items.filter((item) => item.size > %[3]d).slice(0, limit);\n}\n```",
	"```python\ndef %[1]s(path, limit=%[2]d):\n    # Count the long lines.\n    counts = {}\n    with open(path) as lines:\n" +
		"        for line in lines:\n            if len(line) > %[3]d:\n                counts[line] = counts.get(line, 0) + 1\n" +
		"    print(\"%[4]s\", len(counts))\n    return sorted(counts)[:limit]\n```",
}

// fields is a set of optional fields of the front matter.
type fields int

const (
	described fields = 1 << iota
	tagged           // with two of tagCount tags
	ordered
)

const tagCount = 50

// A post is a function of its fields, so that none has to be kept in memory.
type post struct {
	number   int                     // from 1
	of       int                     // how many posts the blog has
	revision int                     // changes the last line of the body, and nothing else
	path     func(number int) string // the address of any post
	fields   fields
}

func (p post) hasCode() bool    { return p.number%4 == 1 }
func (p post) function() string { return fmt.Sprintf("step%dOf", p.number) }
func (p post) lastLine() string {
	return fmt.Sprintf("End of post %d, revision %d.", p.number, p.revision)
}

func (p post) prose() prose {
	return prose{rand.New(rand.NewPCG(seed, uint64(p.number))), words, p}
}

func (p post) tags() []string {
	random := rand.New(rand.NewPCG(seed+1, uint64(p.number)))
	first := random.IntN(tagCount)
	second := (first + 1 + random.IntN(tagCount-1)) % tagCount
	return []string{words[len(words)-1-first], words[len(words)-1-second]}
}

// markdown returns the post's file, of about 5 kB.
func (p post) markdown() []byte {
	w := p.prose()
	// Dates are in the past, which Hugo asks for, and not in the order of the files.
	date := time.Date(2005, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(w.IntN(20*365*24*60)) * time.Minute)
	// The tools order posts of one date differently.
	date = date.Add(time.Duration(p.number%60) * time.Second)

	var b bytes.Buffer
	fmt.Fprintf(&b, "---\ntitle: %s %d\ndate: %s\n", w.heading(), p.number, date.Format(time.RFC3339))
	if p.fields&described != 0 {
		fmt.Fprintf(&b, "description: %s.\n", w.sentence(16))
	}
	if p.fields&tagged != 0 {
		fmt.Fprintf(&b, "tags: [%s]\n", strings.Join(p.tags(), ", "))
	}
	if p.fields&ordered != 0 {
		fmt.Fprintf(&b, "weight: %d\n", p.number)
	}
	b.WriteString("---\n\n")
	for section := range 4 {
		fmt.Fprintf(&b, "## %s\n\n%s\n\n%s\n\n", w.heading(), w.paragraph(), w.paragraph())
		switch {
		case section == 0:
			for range 5 {
				fmt.Fprintf(&b, "- %s\n", w.words(7))
			}
			b.WriteString("\n")
		case section == 1 && p.hasCode():
			fmt.Fprintf(&b, samples[p.number%len(samples)]+"\n\n", p.function(), w.IntN(1000), w.IntN(1000), w.words(3))
		case section == 2:
			b.WriteString("| Name | Count | Note |\n|---|---|---|\n")
			for range 4 {
				fmt.Fprintf(&b, "| %s | %d | %s |\n", w.words(1), w.IntN(1000), w.words(4))
			}
			b.WriteString("\n")
		}
	}
	b.WriteString(p.lastLine() + "\n")
	return b.Bytes()
}

// prose draws text at random.
type prose struct {
	*rand.Rand
	vocabulary []string
	post       post
}

func (w prose) words(count int) string {
	words := make([]string, count)
	for i := range words {
		words[i] = w.vocabulary[w.IntN(len(w.vocabulary))]
	}
	return strings.Join(words, " ")
}

func (w prose) sentence(count int) string { return capitalize(w.words(count)) }

func (w prose) heading() string { return w.sentence(3 + w.IntN(3)) }

func (w prose) paragraph() string {
	link := "/" + w.post.path(1+w.IntN(w.post.of)) + "/"
	if w.IntN(2) == 0 {
		link = "https://example.com/" + w.words(1)
	}
	return fmt.Sprintf("%s. %s [%s](%s) %s. %s **%s** %s. %s `%s` %s. %s.", w.sentence(12+w.IntN(12)),
		w.sentence(8), w.words(2), link, w.words(8), w.sentence(7), w.words(2), w.words(9),
		w.sentence(6), w.words(1), w.words(8), w.sentence(12+w.IntN(12)))
}
