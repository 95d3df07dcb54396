package main

import (
	"bytes"
	"cmp"
	_ "embed" // for the package's own files
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

var (
	//go:embed npm/kastro.mjs
	launcher []byte
	//go:embed npm/manifest.json
	manifestBase []byte
)

// node returns the target as Node's process.platform and process.arch have it.
func (t target) node() (platform, arch string) {
	names := map[string]string{"windows": "win32", "amd64": "x64"}
	return cmp.Or(names[t.os], t.os), cmp.Or(names[t.arch], t.arch)
}

// npmProgram returns where the launcher looks for a target's program.
func npmProgram(t target) string {
	platform, arch := t.node()
	return "bin/" + platform + "-" + arch + "/" + t.program()
}

// npmFiles returns what the npm package has besides the programs and the documents.
func npmFiles(version string, targets []target) ([]file, error) {
	declarations, err := modules.Declarations()
	if err != nil {
		return nil, err
	}
	files := []file{
		{"bin/kastro.mjs", launcher, true},
		{name: "types/none.d.ts", data: []byte("// This site has its declarations in .kastro/types, and needs no second copy.\n")},
	}
	var index []byte
	for _, name := range slices.Sorted(maps.Keys(declarations)) {
		files = append(files, file{name: "types/kastro/" + name, data: []byte(declarations[name])})
		index = fmt.Appendf(index, "/// <reference path=\"kastro/%s\" />\n", name)
	}
	manifest, err := npmManifest(version, targets)
	return append(files, file{name: "types/index.d.ts", data: index}, file{name: "package.json", data: manifest}), err
}

func npmManifest(version string, targets []target) ([]byte, error) {
	var manifest map[string]any
	if err := json.Unmarshal(manifestBase, &manifest); err != nil {
		return nil, err
	}
	// The modules exist only within Kastro, so they export nothing but types. The first
	// condition that holds wins, and .kastro/tsconfig.json sets kastro-site.
	conditions := json.RawMessage(`{"kastro-site": "./types/none.d.ts", "types": "./types/index.d.ts"}`)
	exports := map[string]any{".": conditions, "./package.json": "./package.json"}
	for _, name := range modules.Names() {
		if rest, ok := strings.CutPrefix(name, "kastro/"); ok {
			exports["./"+rest] = conditions
		}
	}
	platforms, arches := map[string]bool{}, map[string]bool{}
	for _, t := range targets {
		platform, arch := t.node()
		platforms[platform], arches[arch] = true, true
	}
	manifest["version"], manifest["exports"] = version, exports
	manifest["os"], manifest["cpu"] = slices.Sorted(maps.Keys(platforms)), slices.Sorted(maps.Keys(arches))

	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(manifest)
	return out.Bytes(), err
}
