package svg

import (
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const xmlHint = "an SVG file is XML: close every tag, quote every attribute, and write & as &amp; and < as &lt;"

type parser struct {
	file, text string
	decoder    *xml.Decoder
	offset     int // of the token being read
	svg        SVG
}

// scope is what an element inherits.
type scope struct {
	prefixes map[string]string
	depth    int
	hasText  bool // text here is shown or read, so even its spaces count
	inHTML   bool
}

// Parse reads a picture, and leaves out what only its editor needs. It accepts
// one that was cut out of a page, and so declares no namespaces.
func Parse(file, text string) (*SVG, error) {
	text = strings.TrimPrefix(text, "\ufeff")
	p := parser{file: file, text: text, decoder: xml.NewDecoder(strings.NewReader(text))}
	// The text is decoded already, whatever it declares.
	p.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		token, err := p.next()
		switch {
		case errors.Is(err, io.EOF) && p.svg.root != nil:
			return &p.svg, nil
		case errors.Is(err, io.EOF):
			return nil, p.fail(0, "export it again as SVG", "this file has no <svg> element")
		case err == nil:
			err = p.topLevel(token)
		}
		if err != nil {
			return nil, err
		}
	}
}

func (p *parser) fail(offset int, hint, format string, args ...any) error {
	return diag.Errorf(diag.At(p.file, p.text, offset), format, args...).WithHint("%s", hint)
}

func (p *parser) next() (xml.Token, error) {
	p.offset = int(p.decoder.InputOffset())
	token, err := p.decoder.RawToken()
	if err == nil || errors.Is(err, io.EOF) {
		return token, err
	}
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	return nil, p.fail(max(p.offset, int(p.decoder.InputOffset())-1), xmlHint, "this SVG is malformed: %s", cause)
}

func (p *parser) topLevel(token xml.Token) (err error) {
	switch t := token.(type) {
	case xml.StartElement:
		start := p.offset
		if p.svg.root != nil {
			return p.fail(start, "put everything inside one <svg>", "<%s> comes after the end of the picture", qualified(t.Name))
		}
		if t.Name.Local == "svg" {
			p.svg.root, err = p.element(t, scope{prefixes: map[string]string{"xlink": nsXLink}})
		}
		if err == nil && (p.svg.root == nil || p.svg.root.name != "svg" || p.svg.root.space != nsSVG) {
			return p.fail(start, `start it with <svg xmlns="`+nsSVG+`">`, "this file is not an SVG picture")
		}
	case xml.EndElement:
		return p.fail(p.offset, xmlHint, "</%s> closes nothing", qualified(t.Name))
	case xml.CharData:
		if strings.Trim(string(t), spaces) != "" {
			return p.fail(p.offset, "remove it, or export the picture again as SVG", "there is text outside <svg>")
		}
	case xml.Directive:
		if p.decoder.Entity == nil && p.svg.root == nil {
			p.decoder.Entity, err = p.entities(string(t))
		}
	case xml.ProcInst:
		if t.Target == "xml-stylesheet" {
			p.svg.prolog += "<?xml-stylesheet " + string(t.Inst) + "?>"
		}
	case xml.Comment:
		p.keepLicence(t)
	}
	return err
}

func (p *parser) keepLicence(comment xml.Comment) {
	if strings.HasPrefix(string(comment), "!") {
		p.svg.prolog += "<!--" + string(comment) + "-->"
	}
}

// element reads up to the end tag.
func (p *parser) element(tag xml.StartElement, in scope) (*node, error) {
	start := p.offset
	in.depth++
	if in.depth > maxDepth {
		return nil, p.fail(start, "flatten its groups", "elements are nested more than %d levels deep", maxDepth)
	}
	n, err := p.open(tag, &in)
	for err == nil {
		var token xml.Token
		token, err = p.next()
		switch t := token.(type) {
		case xml.StartElement:
			var child *node
			child, err = p.element(t, in)
			n.children = append(n.children, child)
		case xml.CharData:
			if in.hasText {
				n.children = append(n.children, &node{text: string(t)})
			}
		case xml.Comment:
			p.keepLicence(t)
		case xml.EndElement:
			if t.Name != tag.Name {
				return nil, p.fail(start, xmlHint, "<%s> is closed by </%s> on line %d",
					qualified(tag.Name), qualified(t.Name), diag.At(p.file, p.text, p.offset).Line)
			}
			return p.finish(n, start)
		}
	}
	if errors.Is(err, io.EOF) {
		err = p.fail(start, "if the file is cut short, copy it again", "<%s> is never closed", qualified(tag.Name))
	}
	return nil, err
}

// open resolves the namespaces in a start tag, and updates the scope for its children.
func (p *parser) open(tag xml.StartElement, in *scope) (*node, error) {
	seen := map[xml.Name]bool{}
	declared := map[string]string{}
	for _, a := range tag.Attr {
		if seen[a.Name] {
			return nil, p.fail(p.offset, "remove one", "<%s> has two %s attributes", qualified(tag.Name), qualified(a.Name))
		}
		seen[a.Name] = true
		if a.Name.Space == "xmlns" {
			declared[a.Name.Local] = a.Value
		} else if qualified(a.Name) == "xmlns" {
			declared[""] = a.Value
		}
	}
	if len(declared) > 0 {
		in.prefixes = maps.Clone(in.prefixes)
		maps.Copy(in.prefixes, declared)
	}
	space, ok := in.prefixes[tag.Name.Space]
	if !ok && tag.Name.Space == "" {
		space = nsSVG
		if in.inHTML && tag.Name.Local != "svg" {
			space = nsHTML
		}
	}
	n := &node{space: space, name: tag.Name.Local}
	in.inHTML = space == nsHTML || n.name == "foreignObject"
	in.hasText = in.hasText || space != nsSVG ||
		slices.Contains([]string{"text", "tspan", "textPath", "title", "desc", "style", "script", "foreignObject"}, n.name)

	for _, a := range tag.Attr {
		name := qualified(a.Name)
		if a.Name.Space != "" && in.prefixes[a.Name.Space] == nsXLink {
			name, p.svg.xlink = "xlink:"+a.Name.Local, true
		} else if name == "xmlns" || a.Name.Space != "" && a.Name.Space != "xml" || n.name == "svg" && name == "version" {
			continue
		}
		n.attributes = append(n.attributes, [2]string{name, strings.Map(lineBreakToSpace, a.Value)})
	}
	return n, nil
}

// lineBreakToSpace does what XML asks for in attributes, and encoding/xml omits.
func lineBreakToSpace(r rune) rune {
	if r == '\n' || r == '\r' || r == '\t' {
		return ' '
	}
	return r
}

var positionalSelector = regexp.MustCompile(`(?i)(-child|:empty|\+)[^{};]*\{`)

// finish minifies an element that has been read.
func (p *parser) finish(n *node, start int) (*node, error) {
	if n.name == "metadata" || n.space != nsSVG && n.space != nsHTML && n.space != nsMathML {
		return placeholder(), nil
	}
	ok := true
	if n.name == "style" {
		var sheet string
		sheet, ok = minifyCSS(n.content())
		n.children = []*node{{text: sheet}}
		p.svg.positional = p.svg.positional || positionalSelector.MatchString(sheet)
	}
	for i, a := range n.attributes {
		switch {
		case a[0] == "style" && ok:
			n.attributes[i][1], ok = minifyCSS(a[1])
		case a[0] == "d" && n.name == "path", a[0] == "points" && n.space == nsSVG:
			n.attributes[i][1] = shortenPath(a[1])
		}
	}
	if !ok {
		return nil, p.fail(start, "flatten the rules", "brackets in CSS are nested more than %d levels deep", css.MaxDepth)
	}
	return n, nil
}

// placeholder stands where an element was left out.
func placeholder() *node { return &node{space: nsSVG, name: "metadata"} }

func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}
