package asset

import (
	"cmp"
	_ "embed"
	"path"
	"slices"
	"strings"
	"sync"
)

// ContentType returns the Content-Type header for a file. The table is our own,
// because package mime also reads the machine's.
func ContentType(file string) string {
	return cmp.Or(mediaTypes()[extension(file)], "application/octet-stream")
}

// Compressible reports whether a file is of a type that gains from compression.
func Compressible(file string) bool { return slices.Contains(compressible, extension(file)) }

var compressible = []string{
	"html", "htm", "css", "js", "mjs", "txt", "md", "csv", "tsv", "ics", "vcf", "vtt",
	"json", "map", "jsonld", "geojson", "webmanifest", "xml", "xsl", "xhtml", "rss", "atom", "yaml", "yml",
	"toml", "wasm", "svg", "ico", "bmp", "ttf", "otf", "eot", "m3u8", "gltf",
}

func extension(file string) string {
	if path.Base(file) == "apple-app-site-association" {
		return "json"
	}
	return strings.ToLower(strings.TrimPrefix(path.Ext(file), "."))
}

//go:embed mime.types
var mimeTypes string

var mediaTypes = sync.OnceValue(func() map[string]string {
	types := map[string]string{}
	for line := range strings.Lines(mimeTypes) {
		name, extensions, _ := strings.Cut(line, " ")
		if name == "#" {
			continue
		} else if strings.HasPrefix(name, "text/") {
			name += "; charset=utf-8"
		}
		for ext := range strings.FieldsSeq(extensions) {
			types[ext] = name
		}
	}
	return types
})
