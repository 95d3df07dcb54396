// Package minify is `minify: "full"`: tdewolff's minifiers, kept to what changes no meaning.
// A finished file goes in, and comes out shorter or as it was.
//
// Their options do not go far enough for that. The HTML minifier always drops class="" and
// value="", and the XML one always collapses the code in a feed's items. So each is shown only
// the parts of a file that it cannot harm, with a mark in place of every other part.
package minify

import (
	"bytes"
	"encoding/json"
	"path"
	"strings"

	tdewolff "github.com/tdewolff/minify/v2"
	jsonmin "github.com/tdewolff/minify/v2/json"
)

// File minifies data in the format that a name implies. What is in another format, or is
// not valid in that one, stays as it is.
func File(name string, data []byte) []byte {
	switch strings.ToLower(path.Ext(name)) {
	case ".html", ".htm":
		return HTML(data)
	case ".json", ".webmanifest", ".geojson", ".jsonld":
		return minifyJSON(data)
	case ".xml", ".rss", ".atom", ".opml":
		return minifyXML(data)
	case ".svg":
		return minifySVG(data)
	}
	return data
}

func minifyJSON(data []byte) []byte {
	if !json.Valid(data) {
		return data
	}
	// To readers in many languages, 1000 and 1e3 have different types.
	return run(&jsonmin.Minifier{KeepNumbers: true}, data)
}

// run returns a minifier's output, if there is one and it is shorter.
func run(m tdewolff.Minifier, data []byte) []byte {
	out := bytes.NewBuffer(make([]byte, 0, len(data)))
	// A bytes.Reader has it work on a copy: it writes into what it reads.
	if err := m.Minify(tdewolff.New(), out, bytes.NewReader(data), nil); err != nil || out.Len() >= len(data) {
		return data
	}
	return out.Bytes()
}

// markCharacter is one that Unicode keeps for a program's own use.
const markCharacter = "\ufdd0"

// A mask is a file in which a mark stands for each part that must not change.
type mask struct {
	mark   string
	shown  []byte
	hidden [][]byte
}

func (m *mask) show(part []byte) { m.shown = append(m.shown, part...) }

func (m *mask) hide(part []byte) {
	if last := len(m.hidden) - 1; last >= 0 && bytes.HasSuffix(m.shown, []byte(m.mark)) {
		m.hidden[last] = append(m.hidden[last], part...)
		return
	}
	m.shown, m.hidden = append(m.shown, m.mark...), append(m.hidden, bytes.Clone(part))
}

// run minifies what is shown, and puts the hidden parts back. It returns the original if
// that had marks of its own.
func (m *mask) run(minifier tdewolff.Minifier, original []byte) []byte {
	pieces := bytes.Split(run(minifier, m.shown), []byte(m.mark))
	if len(pieces) != len(m.hidden)+1 {
		return original
	}
	out := append(make([]byte, 0, len(original)), pieces[0]...)
	for i, part := range m.hidden {
		out = append(append(out, part...), pieces[i+1]...)
	}
	return out
}
