package page

import "golang.org/x/net/html/atom"

// This file holds what the HTML standard's parsing rules say of each element.

// fits reports whether a browser is sure to make an HTML element a plain child of
// the open one. It may say no where it is not sure.
func (s *scanner) fits(a atom.Atom) bool {
	parent := s.top().atom
	if (closesParagraph(a) || closesParagraphAtTimes(a)) && s.isOpen(atom.P) {
		return false
	}
	switch parent {
	case atom.Table:
		return isRowGroup(a) || a == atom.Tr || a == atom.Caption || a == atom.Colgroup
	case atom.Thead, atom.Tbody, atom.Tfoot:
		return a == atom.Tr
	case atom.Tr:
		return a == atom.Td || a == atom.Th
	case atom.Colgroup:
		return a == atom.Col
	case atom.Select:
		return a == atom.Option || a == atom.Optgroup
	case atom.Optgroup:
		return a == atom.Option
	case atom.Option:
		return false
	}
	switch a {
	case atom.Thead, atom.Tbody, atom.Tfoot, atom.Tr, atom.Td, atom.Th, atom.Caption, atom.Colgroup, atom.Col,
		atom.Optgroup, atom.Frameset, atom.Frame, atom.Image, atom.Plaintext, atom.Mglyph, atom.Malignmark:
		return false
	case atom.Option:
		return parent == atom.Datalist
	case atom.Li:
		return parent == atom.Ul || parent == atom.Ol || parent == atom.Menu
	case atom.Dt, atom.Dd:
		return parent == atom.Dl || parent == atom.Div && len(s.open) > 1 && s.open[len(s.open)-2].atom == atom.Dl
	case atom.Rb, atom.Rp, atom.Rt, atom.Rtc:
		return parent == atom.Ruby
	case atom.A, atom.Button, atom.Form, atom.Nobr:
		return !s.isOpen(a)
	}
	return !isHeading(a) || !isHeading(parent)
}

// impliedByStart reports whether the start tag of a sibling ends an element.
func impliedByStart(ended, next atom.Atom) bool {
	switch ended {
	case atom.P:
		return closesParagraph(next)
	case atom.Li, atom.Tr, atom.Option:
		return next == ended
	case atom.Dt, atom.Dd:
		return next == atom.Dt || next == atom.Dd
	case atom.Td, atom.Th:
		return next == atom.Td || next == atom.Th
	case atom.Thead, atom.Tbody:
		return next == atom.Tbody || next == atom.Tfoot
	}
	return false
}

// impliedByEnd reports whether the end tag of its parent ends an element.
func impliedByEnd(ended, parent atom.Atom) bool {
	switch ended {
	case atom.Li, atom.Dd, atom.Td, atom.Th, atom.Tr, atom.Tbody, atom.Tfoot, atom.Option:
		return true
	case atom.P:
		switch parent {
		case atom.Article, atom.Aside, atom.Blockquote, atom.Dd, atom.Details, atom.Div, atom.Figcaption, atom.Figure,
			atom.Footer, atom.Header, atom.Li, atom.Main, atom.Nav, atom.Section, atom.Td, atom.Th:
			return true
		}
	}
	return false
}

func closesParagraph(a atom.Atom) bool {
	switch a {
	case atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Details, atom.Div, atom.Dl, atom.Fieldset,
		atom.Figcaption, atom.Figure, atom.Footer, atom.Header, atom.Hgroup, atom.Hr, atom.Main, atom.Menu, atom.Nav,
		atom.Ol, atom.P, atom.Pre, atom.Section, atom.Ul:
		return true
	}
	return isHeading(a)
}

// closesParagraphAtTimes is for the rest, which are obsolete, recent, or depend on
// the doctype or on what else is open.
func closesParagraphAtTimes(a atom.Atom) bool {
	switch a {
	case atom.Center, atom.Dd, atom.Dialog, atom.Dir, atom.Dt, atom.Form, atom.Li, atom.Listing, atom.Search,
		atom.Summary, atom.Table, atom.Xmp:
		return true
	}
	return false
}

func isHeading(a atom.Atom) bool {
	return a == atom.H1 || a == atom.H2 || a == atom.H3 || a == atom.H4 || a == atom.H5 || a == atom.H6
}

func isRowGroup(a atom.Atom) bool { return a == atom.Thead || a == atom.Tbody || a == atom.Tfoot }

func isDocumentPart(a atom.Atom) bool { return a == atom.Html || a == atom.Head || a == atom.Body }

// expelsText reports whether text in an element is moved out, to before its table.
func expelsText(a atom.Atom) bool {
	return a == atom.Table || a == atom.Tr || a == atom.Colgroup || isRowGroup(a)
}

func isVoid(a atom.Atom) bool {
	switch a {
	case atom.Area, atom.Base, atom.Basefont, atom.Bgsound, atom.Br, atom.Col, atom.Embed, atom.Frame, atom.Hr,
		atom.Image, atom.Img, atom.Input, atom.Keygen, atom.Link, atom.Meta, atom.Param, atom.Source, atom.Track, atom.Wbr:
		return true
	}
	return false
}

func holdsRawText(a atom.Atom) bool {
	switch a {
	case atom.Iframe, atom.Noembed, atom.Noframes, atom.Noscript, atom.Plaintext, atom.Script, atom.Style, atom.Xmp:
		return true
	}
	return false
}

func belongsInHead(a atom.Atom) bool {
	switch a {
	case atom.Base, atom.Basefont, atom.Bgsound, atom.Link, atom.Meta, atom.Noframes, atom.Noscript, atom.Script,
		atom.Style, atom.Template, atom.Title:
		return true
	}
	return false
}

// holdsForeign reports whether the children of an element are SVG or MathML.
func (e element) holdsForeign() bool {
	switch e.namespace {
	case atom.Svg:
		return e.name != "foreignobject" && e.name != "desc" && e.name != "title"
	case atom.Math:
		return e.name != "mi" && e.name != "mo" && e.name != "mn" && e.name != "ms" && e.name != "mtext"
	}
	return false
}

// leavesForeign reports whether an HTML tag ends the SVG or MathML around it.
func leavesForeign(a atom.Atom) bool {
	switch a {
	case atom.B, atom.Big, atom.Blockquote, atom.Body, atom.Br, atom.Center, atom.Code, atom.Dd, atom.Div, atom.Dl,
		atom.Dt, atom.Em, atom.Embed, atom.Head, atom.Hr, atom.I, atom.Img, atom.Li, atom.Listing, atom.Menu, atom.Meta,
		atom.Nobr, atom.Ol, atom.P, atom.Pre, atom.Ruby, atom.S, atom.Small, atom.Span, atom.Strike, atom.Strong,
		atom.Sub, atom.Sup, atom.Table, atom.Tt, atom.U, atom.Ul, atom.Var:
		return true
	}
	return isHeading(a)
}
