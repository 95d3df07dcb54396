package feed

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Elements splits XML that a site has written by hand into its outermost elements, each
// as its name and its well-formed text. A stray & is taken for itself.
func Elements(source string) (elements [][2]string, err error) {
	decoder := xml.NewDecoder(strings.NewReader(source))
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	var d document
	var open []string
	for {
		token, err := decoder.RawToken()
		switch {
		case errors.Is(err, io.EOF) && len(open) > 0:
			return nil, fmt.Errorf("<%s> is never closed", open[len(open)-1])
		case errors.Is(err, io.EOF):
			return elements, nil
		case err != nil:
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			open = append(open, qualified(token.Name))
			d.WriteString("<" + qualified(token.Name))
			for _, attribute := range token.Attr {
				d.WriteString(" " + qualified(attribute.Name) + `="`)
				d.escape(attribute.Value, true)
				d.WriteByte('"')
			}
			d.WriteByte('>')
		case xml.EndElement:
			name := qualified(token.Name)
			if len(open) == 0 || open[len(open)-1] != name {
				return nil, fmt.Errorf("</%s> closes nothing", name)
			}
			d.WriteString("</" + name + ">")
			if open = open[:len(open)-1]; len(open) == 0 {
				elements = append(elements, [2]string{name, d.String()})
				d.Reset()
			}
		case xml.CharData:
			if len(open) > 0 {
				d.escape(string(token), false)
			} else if text := strings.TrimSpace(string(token)); text != "" {
				return nil, fmt.Errorf("%.40q is in no element", text)
			}
		}
	}
}

func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}
