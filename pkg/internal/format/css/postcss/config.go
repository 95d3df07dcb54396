package postcss

import (
	"encoding/json"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

// config is a site's PostCSS config.
type config struct {
	Path string `json:"path"` // as tools know it
	// Plugins has the names and options of one that is data. They are pairs, since their order matters.
	Plugins [][2]any `json:"plugins"`

	skipped *diag.Diagnostic // the warning, if it cannot run and the site can do without
}

var configFiles = []string{
	"package.json", ".postcssrc", ".postcssrc.json", ".postcssrc.yaml", ".postcssrc.yml",
	".postcssrc.ts", ".postcssrc.cts", ".postcssrc.mts", ".postcssrc.js", ".postcssrc.cjs", ".postcssrc.mjs",
	"postcss.config.ts", "postcss.config.cts", "postcss.config.mts", "postcss.config.js", "postcss.config.cjs", "postcss.config.mjs",
}

func (r *runner) readConfig() (*config, error) {
	for _, file := range configFiles {
		if !r.Tree.Exists(file) {
			continue
		}
		text, err := r.Tree.Text(file)
		if file == "package.json" {
			var manifest struct{ PostCSS json.RawMessage }
			if json.Unmarshal([]byte(text), &manifest) != nil || manifest.PostCSS == nil {
				continue
			}
			text = string(manifest.PostCSS)
		}
		c := &config{Path: tool.Path(file)}
		if err == nil && slices.Contains([]string{".postcssrc", ".json", ".yaml", ".yml"}, path.Ext(file)) {
			c.Plugins, err = readPlugins(text)
		}
		var count int
		if err == nil {
			_, err = r.Tools.Run(r.Ctx, tool.Call{Tool: postcss, Function: "count", Input: c}, &count)
		}
		if err == nil && count == 0 {
			return nil, nil // as with @tailwindcss/postcss alone, whose work is done by then
		}
		at := diag.Position{File: file}
		if faults := diag.From(err); len(faults) > 0 && strings.HasPrefix(faults[0].Message, missing) {
			whole, _ := r.Tree.Text(file) // it was read a moment ago
			if offset := strings.Index(whole, faults[0].Message[len(missing):]); offset >= 0 {
				at = diag.At(file, whole, offset)
			}
			if onlyPolishes(text) {
				c.skipped = diag.Warningf(at, "PostCSS has not run: %s", faults[0].Message).WithHint("%s", faults[0].Hint)
				return c, nil
			}
		}
		return c, diag.Place(err, at)
	}
	return nil, nil
}

const missing = "cannot find the package "

var otherPlugin = regexp.MustCompile(`tailwind|postcss-|@csstools|unocss`)

// onlyPolishes reports whether a config seems to add prefixes and to minify, and no more.
// Without those, a site still looks the same.
func onlyPolishes(text string) bool {
	text = strings.ReplaceAll(text, "postcss-load-config", "")
	return !otherPlugin.MatchString(text) && (strings.Contains(text, "autoprefixer") || strings.Contains(text, "cssnano"))
}

// readPlugins reads a config in YAML or JSON.
func readPlugins(text string) ([][2]any, error) {
	const hint = `Write it as { "plugins": { "autoprefixer": {} } }.`
	var fields struct{ Plugins yaml.Node }
	// JSON may be indented with tabs, and YAML may not.
	if json.Valid([]byte(text)) {
		text = strings.ReplaceAll(text, "\t", " ")
	}
	err := yaml.Unmarshal([]byte(text), &fields)
	plugins := [][2]any{}
	for i := 0; err == nil && i < len(fields.Plugins.Content); i++ {
		var name, options any
		err = fields.Plugins.Content[i].Decode(&name)
		if fields.Plugins.Kind == yaml.MappingNode {
			i++
			err = errors.Join(err, fields.Plugins.Content[i].Decode(&options))
		} else if pair, ok := name.([]any); ok && len(pair) == 2 {
			name, options = pair[0], pair[1]
		}
		plugins = append(plugins, [2]any{name, options})
	}
	if err != nil {
		return nil, diag.Errorf(diag.Position{}, "cannot read this config: %v", err).WithHint(hint)
	}
	return plugins, nil
}
