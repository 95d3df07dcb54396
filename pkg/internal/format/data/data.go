// Package data loads JSON, YAML, TOML and CSV.
package data

import (
	"encoding/json"
	"errors"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
)

// Plugin is the format.
var Plugin = format.Plugin{
	Extensions: []string{".json", ".yaml", ".yml", ".toml", ".csv"},
	Setup: func(c *format.Context) format.Hooks {
		return format.Hooks{Load: func(f format.File) (*format.Module, error) { return load(c, f.File) }}
	},
}

func load(c *format.Context, file string) (*format.Module, error) {
	isJSON := strings.EqualFold(path.Ext(file), ".json")
	if !isJSON && c.Library == nil {
		return nil, nil // their dates need the config's time zone
	}
	text, err := c.Tree.Text(file)
	if err != nil {
		return nil, err
	}
	if isJSON {
		return &format.Module{Kind: format.JSON, Text: text}, checkJSON(file, text)
	}
	value, err := content.ParseData(file, text, c.Config.TimeZone)
	return &format.Module{Kind: format.Data, Text: string(value)}, err
}

func checkJSON(file, text string) error {
	var value json.RawMessage
	err := json.Unmarshal([]byte(text), &value)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return diag.Errorf(diag.At(file, text, int(syntax.Offset)-1), "%s", syntax).
			WithHint("JSON has double quotes only, no comments, and no comma after the last item.")
	}
	return err
}
