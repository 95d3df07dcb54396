package minify

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"

	svgmin "github.com/tdewolff/minify/v2/svg"
	xmlmin "github.com/tdewolff/minify/v2/xml"
)

// spaced matches XML in which the white space between elements may be content.
var spaced = regexp.MustCompile(`xml:space|xmlns\s*=\s*["']http://www\.w3\.org/1999/xhtml|` + markCharacter)

// minifyXML drops comments and the indentation between elements. Text stays as it is, and
// so does a document in which any element holds both text and elements.
func minifyXML(data []byte) []byte {
	if spaced.Match(data) {
		return data
	}
	m := mask{mark: "<" + markCharacter + "/>"}
	type element struct{ hasText, hasElements bool }
	open := []element{{}}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	for start := int64(0); ; start = decoder.InputOffset() {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return m.run(&xmlmin.Minifier{}, data)
		} else if err != nil {
			return data
		}
		part, rest, parent := data[start:decoder.InputOffset()], data[decoder.InputOffset():], &open[len(open)-1]
		keep := true
		switch token.(type) {
		case xml.StartElement:
			parent.hasElements, keep = true, bytes.ContainsAny(part, "&\t\n")
		case xml.EndElement, xml.Comment:
			keep = false
		case xml.CharData:
			isBetween := parent.hasElements || len(open) == 1 || bytes.HasPrefix(rest, []byte("<")) && !bytes.HasPrefix(rest, []byte("</")) && !bytes.HasPrefix(rest, []byte("<!["))
			keep = len(bytes.Trim(part, " \t\r\n")) > 0 || !bytes.Contains(part, []byte("\n")) || !isBetween || parent.hasText
			parent.hasText = parent.hasText || len(bytes.Trim(part, " \t\r\n")) > 0
		}
		if parent.hasText && parent.hasElements {
			return data
		}
		switch token.(type) {
		case xml.StartElement:
			open = append(open, element{})
		case xml.EndElement:
			open = open[:len(open)-1]
		}
		if keep {
			m.hide(part)
		} else {
			m.show(part)
		}
	}
}

// delicate matches what the SVG minifier would change the look or the behaviour of. It trims
// text, drops other namespaces and stylesheet links, reshapes paths (which shows where they
// have round caps, markers or animation), and takes a name such as 1.0 for a number.
var delicate = regexp.MustCompile(`<(?:text|style|script|foreignObject|switch|marker|animate|set\b|\w+:|\?xml-|!ENTITY)|xml:|linecap|\b(?:id|class|result|in2?|aria-\w+|data-[\w-]+)\s*=\s*["'][-+.\d]`)

// minifySVG shortens the paths, numbers and colours of a picture that is only shapes.
func minifySVG(data []byte) []byte {
	if delicate.Match(data) || xml.Unmarshal(data, new(struct{})) != nil {
		return data
	}
	return run(&svgmin.Minifier{KeepComments: licence.Match(data)}, data)
}

var licence = regexp.MustCompile(`(?i)<!--!|licen[cs]e|copyright|©`)
