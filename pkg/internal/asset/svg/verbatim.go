package svg

import (
	"encoding/xml"
	"io"
	"strings"
)

// Verbatim returns the attributes of a picture's root, less its namespaces, and the markup
// inside as it was typed. The text must be one that Parse accepts.
func Verbatim(text string) (attributes [][2]string, inner string) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return nil, ""
		}
		root, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		for _, a := range root.Attr {
			if name := strings.TrimPrefix(a.Name.Space+":"+a.Name.Local, ":"); name != "xmlns" && name != "xmlns:xlink" && name != "version" {
				attributes = append(attributes, [2]string{name, a.Value})
			}
		}
		inner = text[decoder.InputOffset():]
		return attributes, inner[:max(0, strings.LastIndex(inner, "</svg"))]
	}
}
