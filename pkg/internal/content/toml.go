package content

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// toml reads text[start:end]. The library's syntax tree has the order and the
// spelling, and its decoder knows what is valid, so both read the text.
func (s source) toml(start, end int) (*value, error) {
	data := []byte(s.text[start:end])
	r := tomlReader{source: s, start: start, fields: map[tomlField]*value{}}
	root := &value{kind: object, place: place{offset: start}}
	table, depth := root, 0
	var p unstable.Parser
	for p.Reset(data); r.err == nil && p.NextExpression(); {
		switch n := p.Expression(); n.Kind {
		case unstable.KeyValue:
			r.assign(table, n, depth)
		case unstable.Table:
			table, depth = r.descend(root, n, 0)
		case unstable.ArrayTable:
			var tables *value
			tables, depth = r.descend(root, n, 0)
			table = &value{kind: object, place: r.place(n.Child())}
			tables.kind, tables.items = list, append(tables.items, table)
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	if err := toml.Unmarshal(data, &map[string]any{}); err != nil {
		if err := s.noBreakSpace(start, end); err != nil {
			return nil, err
		}
		at := s.at(start)
		if fault, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, column := fault.Position()
			at = s.at(s.lineStart(at.Line+line-1) + column - 1)
		}
		if strings.Contains(err.Error(), "nested more than") {
			return nil, tooDeep(at)
		}
		return nil, diag.Errorf(at, "this is not valid TOML: %s", strings.TrimPrefix(err.Error(), "toml: ")).
			WithHint(`Give each key once, as name = "text". Only numbers, true, false and dates such as 2024-03-01 go without quotes.`)
	}
	return root, nil
}

type tomlField struct {
	table *value
	key   string
}

type tomlReader struct {
	source
	start  int
	fields map[tomlField]*value
	err    error
}

func (r *tomlReader) place(n *unstable.Node) place { return place{offset: r.start + int(n.Raw.Offset)} }

// descend follows the dotted key of n from a table, and adds what is missing.
func (r *tomlReader) descend(v *value, n *unstable.Node, depth int) (*value, int) {
	for keys := n.Key(); keys.Next(); {
		if v.kind == list && len(v.items) > 0 {
			v = v.items[len(v.items)-1]
		}
		field := tomlField{v, string(keys.Node().Data)}
		next := r.fields[field]
		if next == nil {
			next = &value{kind: object, key: field.key, place: r.place(keys.Node())}
			r.fields[field], v.items = next, append(v.items, next)
		}
		v = next
		if depth++; depth > maxDepth {
			r.err = tooDeep(r.position(v))
			break
		}
	}
	return v, depth
}

func (r *tomlReader) assign(table *value, n *unstable.Node, depth int) {
	v, depth := r.descend(table, n, depth)
	r.fill(v, n.Value(), depth)
}

func (r *tomlReader) fill(v *value, n *unstable.Node, depth int) {
	if depth > maxDepth {
		r.err = tooDeep(r.position(v))
		return
	}
	v.kind, v.text = quoted, string(n.Data)
	switch n.Kind {
	case unstable.Array:
		v.kind, v.text = list, ""
		for items := n.Children(); r.err == nil && items.Next(); {
			item := &value{place: v.place}
			if items.Node().Raw.Length > 0 {
				item.place = r.place(items.Node())
			}
			r.fill(item, items.Node(), depth+1)
			v.items = append(v.items, item)
		}
	case unstable.InlineTable:
		v.kind, v.text = object, ""
		for items := n.Children(); r.err == nil && items.Next(); {
			r.assign(v, items.Node(), depth)
		}
	case unstable.Bool:
		v.kind, v.json = literal, v.text
	case unstable.Integer:
		if i, err := strconv.ParseInt(v.text, 0, 64); err == nil && -maxSafeInteger <= i && i <= maxSafeInteger {
			v.kind, v.json = literal, strconv.FormatInt(i, 10)
		}
	case unstable.Float:
		if f, err := strconv.ParseFloat(strings.ReplaceAll(v.text, "_", ""), 64); err == nil && !math.IsInf(f, 0) && !math.IsNaN(f) {
			v.kind, v.json = literal, strconv.FormatFloat(f, 'g', -1, 64)
		}
	case unstable.LocalDate, unstable.LocalDateTime, unstable.DateTime:
		v.kind = moment
	}
}
