package content

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

func (s source) json() (*value, error) {
	if strings.TrimSpace(s.text) == "" {
		return nil, diag.Errorf(s.at(0), "the file is empty").WithHint("Write {} or [] in it, or remove it.")
	}
	// The stream of tokens is vague about where a fault is, so check first.
	if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(s.text), new(json.RawMessage))); ok {
		at := s.at(int(fault.Offset) - 1)
		if strings.Contains(fault.Error(), "max depth") {
			return nil, tooDeep(at)
		}
		return nil, diag.Errorf(at, "this is not valid JSON: %v", fault).
			WithHint(`JSON is one value, with straight "double quotes" around keys and text, no comments, and no comma before } or ].`)
	}
	r := jsonReader{s, json.NewDecoder(strings.NewReader(s.text))}
	r.tokens.UseNumber()
	return r.read(0)
}

type jsonReader struct {
	source
	tokens *json.Decoder
}

func (r jsonReader) read(depth int) (*value, error) {
	v := &value{}
	v.offset = len(r.text) - len(strings.TrimLeft(r.text[r.tokens.InputOffset():], " \t\r\n,:"))
	if depth > maxDepth {
		return nil, tooDeep(r.position(v))
	}
	token, err := r.tokens.Token()
	switch token := token.(type) {
	case string:
		v.kind, v.text = quoted, token
	case bool:
		v.kind, v.text = literal, strconv.FormatBool(token)
	case json.Number:
		v.kind, v.text = literal, token.String()
		// A long id would lose its last digits as a number.
		if !strings.ContainsAny(v.text, ".eE") && v.text != "-0" && !printsAsTyped(v.text) {
			v.kind = quoted
		}
	case json.Delim:
		v.kind = list
		if token == '{' {
			v.kind = object
		}
		err = r.members(v, depth+1)
	}
	v.json = v.text
	return v, err
}

func (r jsonReader) members(v *value, depth int) error {
	for r.tokens.More() {
		item, err := r.read(depth)
		if key := item; err == nil && v.kind == object {
			if item, err = r.read(depth); err == nil {
				item.key, item.place = key.text, key.place
			}
		}
		if err != nil {
			return err
		}
		v.items = append(v.items, item)
	}
	if _, err := r.tokens.Token(); err != nil || v.kind == list {
		return err
	}
	return r.uniqueKeys(v)
}
