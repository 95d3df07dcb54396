package content

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// ParseData reads a .json, .yaml, .yml, .toml or .csv file for an import. The
// strings of a JSON file stay strings, as they do in any other tool.
func ParseData(file, text string, zone *time.Location) (json.RawMessage, error) {
	src := source{file, text}
	root, err := src.data()
	if err != nil {
		return nil, err
	}
	e := newEncoder(src, zone)
	e.verbatim = src.extension() == ".json"
	data := e.encode(root)
	if len(e.errs) > 0 {
		return nil, errors.Join(e.errs...)
	}
	return data, nil
}

// Record is an entry that a data file gives to its collection.
type Record struct {
	ID    string // "" when the file is one record
	Data  json.RawMessage
	Draft bool
	Index int // its place in the file's list, from 0; -1 when the file is one record
}

// Records reads a data file in a collection. An object is one record. A list or a
// table is one for each item, named by its id or slug, else by its number from 1.
func Records(file, text string, zone *time.Location) ([]Record, error) {
	src := source{file, text}
	root, err := src.data()
	if err != nil || root.kind == null {
		return nil, err
	}
	items := root.items
	if root.kind != list {
		items = []*value{root}
	}
	e := newEncoder(src, zone)
	records := make([]Record, 0, len(items))
	owners := map[string]*value{}
	for i, item := range items {
		if item.kind != object {
			e.fail(item, "an entry of a collection must be a set of fields", "Give the value a name, or move the file out of the collection and import it.")
			continue
		}
		r := Record{Index: -1, Draft: e.draft(item)}
		if root.kind == list {
			r.Index = i
			r.ID = cmp.Or(e.name(item.fieldInAnyCase("id"), "id"), e.name(item.fieldInAnyCase("slug"), "slug"), strconv.Itoa(i+1))
			if first := owners[r.ID]; first != nil && len(e.errs) < maxFaults {
				e.fail(item, fmt.Sprintf("two entries have the id %q", r.ID), fmt.Sprintf("The other is on line %d. Give each its own id.", src.position(first).Line))
			}
			owners[r.ID] = item
		}
		r.Data = e.encode(item)
		records = append(records, r)
	}
	if len(e.errs) > 0 {
		return nil, errors.Join(e.errs...)
	}
	return records, nil
}

// Locate returns where a field, or else its nearest parent, stands in front
// matter or in a data file. index is a Record's Index, or -1.
func Locate(file, text string, index int, path []string) diag.Position {
	src := source{file, text}
	var root *value
	var err error
	if read := src.reader(); read != nil {
		root, err = read()
	} else {
		root, _, err = src.frontMatter()
	}
	if err != nil {
		return diag.Position{File: file}
	}
	if root.kind == list && index >= 0 && index < len(root.items) {
		root = root.items[index]
	}
	return src.position(root.find(path))
}

func (s source) extension() string { return strings.ToLower(path.Ext(s.file)) }

// reader returns the function that reads this kind of data file, or nil.
func (s source) reader() func() (*value, error) {
	switch s.extension() {
	case ".json":
		return s.json
	case ".yaml", ".yml":
		return func() (*value, error) { return s.yaml(0, len(s.text)) }
	case ".toml":
		return func() (*value, error) { return s.toml(0, len(s.text)) }
	case ".csv":
		return s.csv
	}
	return nil
}

func (s source) data() (*value, error) {
	if strings.HasPrefix(s.text, "```") {
		return nil, diag.Errorf(s.at(0), "the data is wrapped in a Markdown code fence").WithHint("Remove the ``` lines above and below it.")
	}
	if read := s.reader(); read != nil {
		return read()
	}
	return nil, diag.Errorf(diag.Position{File: s.file}, "this is not a data file").WithHint("Use .json, .yaml, .yml, .toml or .csv.")
}
