package content

import (
	"errors"
	"io"
	"regexp"
	"sort"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// yaml reads text[start:end]. The library only parses: its own idea of types is
// partly YAML 1.1, and forgets how a value was typed.
func (s source) yaml(start, end int) (*value, error) {
	r := yamlReader{source: s, isProse: start > 0, lines: strings.Count(s.text[:start], "\n"), budget: 4<<20 + 64*(end-start)}
	if root := flatYAML(s.text[start:end]); root != nil {
		return r.read(root, false, 0)
	}
	docs, err := yamlDocuments(s.text[start:end])
	if err != nil {
		return nil, s.explainYAML(start, end, err)
	}
	switch len(docs) {
	case 0:
		return &value{}, nil
	case 1:
		return r.read(docs[0], false, 0)
	}
	return nil, diag.Errorf(r.at(docs[1]), "a second YAML document starts here").
		WithHint("Keep one document in a file. For several records, make a list: start each with a dash.")
}

// yamlDocuments returns the first two documents that are not empty.
func yamlDocuments(text string) ([]*yaml.Node, error) {
	spelled := respell(text)
	docs, err := decodeYAML(spelled)
	for _, again := range [...]func(string) string{respellAnchors, respellLapses} {
		if err == nil {
			break
		}
		other := again(spelled)
		if other == spelled {
			continue
		}
		if read, otherErr := decodeYAML(other); otherErr == nil {
			docs, err, spelled = read, nil, other
		}
	}
	if spelled != text {
		for _, root := range docs {
			restore(root)
		}
	}
	return docs, err
}

func decodeYAML(text string) ([]*yaml.Node, error) {
	var docs []*yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); len(docs) < 2; {
		var doc yaml.Node
		if err := decoder.Decode(&doc); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if root := doc.Content[0]; root.Kind != yaml.ScalarNode || root.Value != "" || root.Style != 0 {
			docs = append(docs, root)
		}
	}
	return docs, nil
}

type yamlReader struct {
	source
	lines  int        // how many come before the YAML
	budget int        // the bytes that aliases may still expand to
	alias  *yaml.Node // the outermost one that is being expanded
	// isProse is set in front matter and under a key that holds text. There, "!important news" is not meant as a tag.
	isProse bool
}

func (r *yamlReader) place(n *yaml.Node) place {
	return place{line: r.lines + n.Line, column: n.Column}
}

func (r *yamlReader) at(n *yaml.Node) diag.Position { return r.position(&value{place: r.place(n)}) }

// read converts a node. Where isText is set, the word null is a word.
func (r *yamlReader) read(n *yaml.Node, isText bool, depth int) (*value, error) {
	if r.alias != nil {
		r.budget -= 16 + len(n.Value)
		if r.budget < 0 || depth > maxDepth {
			return nil, diag.Errorf(r.at(r.alias), "the alias *%s expands to too much data", r.alias.Value).
				WithHint("An alias must not contain itself, or multiply other aliases.")
		}
	}
	if depth > maxDepth {
		return nil, tooDeep(r.at(n))
	}
	v := &value{place: r.place(n)}
	switch n.Kind {
	case yaml.AliasNode:
		if r.alias == nil {
			r.alias = n
			defer func() { r.alias = nil }()
		}
		return r.read(n.Alias, isText, depth)
	case yaml.SequenceNode:
		v.kind, v.items = list, make([]*value, len(n.Content))
		for i, child := range n.Content {
			var err error
			if v.items[i], err = r.read(child, isText, depth+1); err != nil {
				return nil, err
			}
		}
	case yaml.MappingNode:
		return v, r.mapping(v, n, depth)
	default:
		v.text = n.Value
		switch tagged := n.Style&yaml.TaggedStyle != 0; {
		case tagged && !strings.HasPrefix(n.Tag, "!!") && n.Style == yaml.TaggedStyle && r.isProse:
			return nil, diag.Errorf(r.at(n), "YAML reads %s as a tag, and would drop it", n.Tag).WithHint("Put the whole value in quotes.")
		case n.Style != 0 && n.Tag == "!!str", n.Tag == "!", tagged && !strings.HasPrefix(n.Tag, "!!"):
			v.kind = quoted
		case n.Tag != "!!null" || isText && n.Value != "":
			v.kind = bare
		}
	}
	return v, nil
}

func (r *yamlReader) mapping(v *value, n *yaml.Node, depth int) error {
	v.kind, v.items = object, make([]*value, 0, len(n.Content)/2)
	var merged []*value
	for i := 0; i < len(n.Content); i += 2 {
		key, child := n.Content[i], n.Content[i+1]
		if key.Kind == yaml.AliasNode {
			key = key.Alias
		}
		if key.Kind != yaml.ScalarNode {
			return diag.Errorf(r.at(key), "a key must be text").WithHint("If this is a value with {{ braces }}, put it in quotes.")
		}
		r.budget -= len(key.Value)
		// Tools write `description: null` for no value, but a title or a tag can be that word.
		isText := key.Value == "title" || child.Kind == yaml.SequenceNode && roleOf(key.Value) == textRole
		outer := r.isProse
		r.isProse = outer || isText || child.Style == yaml.TaggedStyle && child.Kind == yaml.ScalarNode && roleOf(key.Value) == textRole
		item, err := r.read(child, isText, depth+1)
		r.isProse = outer
		if err != nil {
			return err
		}
		item.key, item.place = key.Value, r.place(key)
		switch {
		case key.Tag != "!!merge":
			v.items = append(v.items, item)
		case item.kind == list:
			merged = append(merged, item.items...)
		default:
			merged = append(merged, item)
		}
	}
	if err := r.uniqueKeys(v); err != nil || merged == nil {
		return err
	}
	has := map[string]bool{}
	for _, item := range v.items {
		has[item.key] = true
	}
	for _, from := range merged {
		if from.kind != object {
			return diag.Errorf(r.position(from), "<< can only merge a set of fields").WithHint("Give it an alias of one, as in `<<: *defaults`.")
		}
		for _, item := range from.items {
			if !has[item.key] {
				has[item.key] = true
				v.items = append(v.items, item)
			}
		}
	}
	return nil
}

var yamlField = regexp.MustCompile(`^[ -]*([^\s:#][^:]*): +(\S.*)$`)

// yamlProblem returns what the library says is wrong, without where.
func yamlProblem(err error) string {
	if fault, ok := errors.AsType[*yaml.LoadError](err); ok {
		return fault.Message
	}
	return err.Error()
}

// explainYAML turns the library's error into one that an author can act on. The
// line that the library names is often that of the enclosing block, so the fault
// is put at the first line with which the text fails in the same way.
func (s source) explainYAML(start, end int, cause error) error {
	if err := s.noBreakSpace(start, end); err != nil {
		return err
	}
	var ends []int
	offset := start
	for line := range strings.Lines(s.text[start:end]) {
		offset += len(line)
		ends = append(ends, offset)
	}
	problem := yamlProblem(cause)
	i := sort.Search(len(ends)-1, func(i int) bool {
		_, err := yamlDocuments(s.text[start:ends[i]])
		return err != nil && (err.Error() == cause.Error() ||
			strings.Contains(problem, "end of stream") && yamlProblem(err) == problem)
	})
	if i > 0 {
		start = ends[i-1]
	}
	at := s.at(start)
	indent := at.LineText[:len(at.LineText)-len(strings.TrimLeft(at.LineText, " \t"))]
	switch {
	case strings.Contains(problem, "exceeded max depth"):
		return tooDeep(at)
	case strings.Contains(problem, "invalid Unicode character escape"):
		return diag.Errorf(at, `this line has a \u escape that is no whole character`).
			WithHint(`One from \uD800 to \uDBFF needs its other half right after it. Or type the character itself.`)
	case strings.Contains(indent, "\t"):
		return diag.Errorf(at, "this line is indented with a tab, which YAML does not allow").WithHint("Indent with spaces.")
	case strings.Contains(problem, "control characters"):
		return diag.Errorf(at, "this line has a control character, which YAML does not allow").WithHint("Remove it.")
	}
	if field := yamlField.FindStringSubmatchIndex(at.LineText); field != nil {
		key, text := at.LineText[field[2]:field[3]], trimLine(at.LineText[field[4]:])
		quote := key + ": " + string(appendString(nil, text))
		// A field that is right by itself is at fault only in its indentation.
		_, alone := yamlDocuments("k: " + text)
		switch at := s.at(start + field[4]); {
		case alone == nil:
		case text[0] == '"' || text[0] == '\'':
			return diag.Errorf(at, "the quotes of %s are not right: %s", key, problem).
				WithHint(`End the value with the quote that starts it. Inside "…", write \" and \\; inside '…', write ''.`)
		case text[0] == '[' || text[0] == '{':
			return diag.Errorf(at, "YAML reads the value of %s as a list or a set of fields, and it is not a whole one", key).
				WithHint("Close the bracket, or if this is text, quote it: %s", quote)
		case strings.Contains(text+" ", ": "):
			return diag.Errorf(at, "the value of %s has a colon, which YAML reads as the start of another field", key).WithHint("Quote it: %s", quote)
		default:
			return diag.Errorf(at, "the value of %s starts with a character that has a meaning in YAML", key).WithHint("Quote it: %s", quote)
		}
	}
	return diag.Errorf(at, "this is not valid YAML: %s", problem).
		WithHint("Check this line and the one above: a field is `name: value`, with a space after the colon, indented as far as its neighbours.")
}
