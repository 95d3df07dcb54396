package config

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

func checkVitePlugins(_ *Config, plugins []struct{ Name string }) *diag.Diagnostic {
	for _, plugin := range plugins {
		if plugin.Name != "@tailwindcss/vite" {
			return site.Invalid("has %s, which Kastro cannot run", cmp.Or(plugin.Name, "a plugin")).WithHint(
				"Of Vite's plugins, it has @tailwindcss/vite. Run another tool beforehand and import what it writes, or change pages with `transforms` in kastro.config.ts.")
		}
	}
	return nil
}

func setPreprocessors(c *Config, options map[string]json.RawMessage) *diag.Diagnostic {
	for _, lang := range slices.Sorted(maps.Keys(options)) {
		if bytes.Contains(options[lang], []byte(`"\u0000function"`)) {
			return site.Invalid("has a function among the options for %s, which Kastro cannot hand over", lang).
				WithHint("Write additionalData as a string, and name folders in loadPaths or paths.")
		}
	}
	c.Styles.Preprocessors = options
	return nil
}

func setTailwind(c *Config, raw json.RawMessage) *diag.Diagnostic {
	options := site.Tailwind3{BaseStyles: true}
	if json.Unmarshal(raw, &options) != nil {
		return site.Invalid("cannot take these options").WithHint(`For example: { applyBaseStyles: false, nesting: true, configFile: "./tailwind.config.mjs" }`)
	}
	c.Styles.Tailwind3 = &options
	return nil
}
