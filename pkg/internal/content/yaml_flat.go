package content

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"
)

// flatYAML parses the YAML that most front matter is, one `name: value` to a line, and
// returns nil for any other. The library takes longer to set itself up for those few
// lines than the rest of a rebuild spends on the file. The nodes are the library's, but
// that only a quoted scalar has a tag.
func flatYAML(text string) *yaml.Node {
	root := &yaml.Node{Kind: yaml.MappingNode, Line: 1, Column: 1}
	for line := range strings.Lines(text) {
		name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ": ")
		number := len(root.Content)/2 + 1
		key, item := flatScalar(name, number, 1), flatValue(value, number, utf8.RuneCountInString(name)+len(": ")+1)
		if key == nil || item == nil || len(name) > 100 { // YAML bounds the length of a key
			return nil
		}
		root.Content = append(root.Content, key, item)
	}
	if root.Content == nil {
		return nil
	}
	return root
}

// flatValue reads a scalar, or a list of them such as [a, b].
func flatValue(text string, line, column int) *yaml.Node {
	if !strings.HasPrefix(text, "[") || !strings.HasSuffix(text, "]") {
		return flatScalar(text, line, column)
	}
	list := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle, Line: line, Column: column}
	column++
	for part := range strings.SplitSeq(text[1:len(text)-1], ", ") {
		item := flatScalar(part, line, column)
		if item == nil || strings.ContainsAny(part, ",:?[]{}") {
			return nil
		}
		list.Content, column = append(list.Content, item), column+utf8.RuneCountInString(part)+len(", ")
	}
	return list
}

// flatScalar reads text in quotes that has no escape, or text in which nothing has a meaning.
func flatScalar(text string, line, column int) *yaml.Node {
	first, _ := utf8.DecodeRuneInString(text)
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) || r == utf8.RuneError }) {
		return nil
	}
	n := &yaml.Node{Kind: yaml.ScalarNode, Value: text, Line: line, Column: column}
	if first == '"' || first == '\'' {
		if strings.IndexByte(text[1:], text[0])+2 != len(text) || len(text) < 2 || strings.Contains(text, `\`) {
			return nil
		}
		n.Value, n.Tag, n.Style = text[1:len(text)-1], "!!str", yaml.DoubleQuotedStyle
		if first == '\'' {
			n.Style = yaml.SingleQuotedStyle
		}
		return n
	}
	if !unicode.IsLetter(first) && !unicode.IsDigit(first) && first != '/' || strings.EqualFold(text, "null") ||
		strings.HasSuffix(text, ":") || strings.HasSuffix(text, " ") || strings.Contains(text, ": ") || strings.Contains(text, " #") {
		return nil
	}
	return n
}
