package asset

import (
	"path"
	"strings"
)

// ContentType returns the Content-Type header for a file. The table is our own,
// because package mime also reads the machine's.
func ContentType(file string) string {
	return typeOf(file).name
}

// Compressible reports whether a file is of a type that gains from compression.
func Compressible(file string) bool {
	return typeOf(file).compressible
}

type mediaType struct {
	name         string
	compressible bool
}

func typeOf(file string) mediaType {
	if path.Base(file) == "apple-app-site-association" {
		return mediaTypes[".json"]
	}
	if t, ok := mediaTypes[strings.ToLower(path.Ext(file))]; ok {
		return t
	}
	return mediaType{name: "application/octet-stream"}
}

var mediaTypes = map[string]mediaType{
	".html": {"text/html; charset=utf-8", true},
	".htm":  {"text/html; charset=utf-8", true},
	".css":  {"text/css; charset=utf-8", true},
	".js":   {"text/javascript; charset=utf-8", true},
	".mjs":  {"text/javascript; charset=utf-8", true},
	".txt":  {"text/plain; charset=utf-8", true},
	".md":   {"text/markdown; charset=utf-8", true},
	".csv":  {"text/csv; charset=utf-8", true},
	".tsv":  {"text/tab-separated-values; charset=utf-8", true},
	".ics":  {"text/calendar; charset=utf-8", true},
	".vcf":  {"text/vcard; charset=utf-8", true},
	".vtt":  {"text/vtt; charset=utf-8", true},

	".json":        {"application/json", true},
	".map":         {"application/json", true},
	".jsonld":      {"application/ld+json", true},
	".geojson":     {"application/geo+json", true},
	".webmanifest": {"application/manifest+json", true},
	".xml":         {"application/xml", true},
	".xsl":         {"application/xslt+xml", true},
	".xhtml":       {"application/xhtml+xml", true},
	".rss":         {"application/rss+xml", true},
	".atom":        {"application/atom+xml", true},
	".yaml":        {"application/yaml", true},
	".yml":         {"application/yaml", true},
	".toml":        {"application/toml", true},
	".wasm":        {"application/wasm", true},
	".pdf":         {"application/pdf", false},
	".epub":        {"application/epub+zip", false},
	".zip":         {"application/zip", false},
	".gz":          {"application/gzip", false},

	".svg":  {"image/svg+xml", true},
	".ico":  {"image/x-icon", true},
	".bmp":  {"image/bmp", true},
	".png":  {"image/png", false},
	".apng": {"image/apng", false},
	".jpg":  {"image/jpeg", false},
	".jpeg": {"image/jpeg", false},
	".gif":  {"image/gif", false},
	".webp": {"image/webp", false},
	".avif": {"image/avif", false},
	".jxl":  {"image/jxl", false},

	".ttf":   {"font/ttf", true},
	".otf":   {"font/otf", true},
	".eot":   {"application/vnd.ms-fontobject", true},
	".woff":  {"font/woff", false},
	".woff2": {"font/woff2", false},

	".mp3":  {"audio/mpeg", false},
	".m4a":  {"audio/mp4", false},
	".aac":  {"audio/aac", false},
	".ogg":  {"audio/ogg", false},
	".opus": {"audio/ogg", false},
	".flac": {"audio/flac", false},
	".wav":  {"audio/wav", false},
	".mp4":  {"video/mp4", false},
	".mov":  {"video/quicktime", false},
	".webm": {"video/webm", false},
	".ogv":  {"video/ogg", false},
	".m3u8": {"application/vnd.apple.mpegurl", true},

	".gltf": {"model/gltf+json", true},
	".glb":  {"model/gltf-binary", false},
}
