package bundle

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"mime"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// The ways to import a file of any format, which Vite's queries ask for.
const (
	AsRaw          = "raw"
	AsURL          = "url"
	AsInline       = "inline" // a stylesheet's CSS, or else a data: URL
	asWorker       = "?worker"
	asSharedWorker = "?sharedworker"
	asWorkerURL    = "?worker&url"
	asWasm         = "?init"
)

// QueryHint lists the queries.
const QueryHint = "Use ?raw for its text, ?url for its address, ?inline for its CSS or a data: URL, or ?worker."

// WayOf returns the way to import that a query asks for, or "" if it is no such query.
func WayOf(query string) string {
	has := map[string]bool{}
	for word := range strings.SplitSeq(query, "&") {
		word = strings.TrimSuffix(strings.TrimSuffix(word, "=true"), "=")
		if !slices.Contains([]string{"raw", "url", "inline", "no-inline", "worker", "sharedworker", "init"}, word) {
			return ""
		}
		has[word] = true
	}
	switch {
	case has["raw"]:
		return AsRaw
	case (has["worker"] || has["sharedworker"]) && has["url"]:
		return asWorkerURL
	case has["worker"]:
		return asWorker
	case has["sharedworker"]:
		return asSharedWorker
	case has["init"]:
		return asWasm
	case has["inline"]:
		return AsInline
	}
	return AsURL
}

// IsWay reports whether a text is one that WayOf returns.
func IsWay(text string) bool { return text != "" && WayOf(strings.TrimPrefix(text, "?")) == text }

// Imported is what importing a file in such a way gives.
type Imported struct {
	Text   string // the default export
	Code   string // or else the module
	Inputs []string
}

// Import stages what it must of a file, and returns its module.
func (p Publisher) Import(file, way string) (made Imported, err error) {
	switch way {
	case AsRaw:
		made.Text, err = p.Tree.Text(file)
	case AsInline:
		made.Text, err = p.inline(file)
	case AsURL, asWasm:
		made.Text, err = p.Copy(file)
	default:
		made.Text, made.Inputs, err = p.Worker(file)
	}
	switch url := syntax.Quote(made.Text); way {
	case asWorker, asSharedWorker:
		class := map[string]string{asWorker: "Worker", asSharedWorker: "SharedWorker"}[way]
		made.Code = fmt.Sprintf(`export default function (options) { return new %s(%s, { type: "module", ...options }) }`, class, url)
	case asWasm:
		made.Code = fmt.Sprintf("export default async (imports) => (await WebAssembly.instantiateStreaming(fetch(%s), imports)).instance", url)
	}
	return made, err
}

func (p Publisher) inline(file string) (string, error) {
	if p.CSS != nil {
		if css, isSheet, err := p.CSS(file); isSheet {
			return css, err
		}
	}
	data, err := p.Tree.Read(file)
	ext := strings.ToLower(path.Ext(file))
	// The system's table comes last, since it differs between machines.
	kind := cmp.Or(assetTypes[ext], imageTypes[ext], mime.TypeByExtension(ext), "application/octet-stream")
	return "data:" + strings.ReplaceAll(kind, " ", "") + ";base64," + base64.StdEncoding.EncodeToString(data), err
}

var imageTypes = map[string]string{
	".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".gif": "image/gif", ".webp": "image/webp", ".avif": "image/avif", ".svg": "image/svg+xml",
}

// assetTypes are the files whose import is their URL, unless a format has them.
var assetTypes = map[string]string{
	".apng": "image/apng", ".bmp": "image/bmp", ".cur": "image/x-icon", ".ico": "image/x-icon", ".jfif": "image/jpeg", ".jxl": "image/jxl",
	".pjp": "image/jpeg", ".pjpeg": "image/jpeg", ".tif": "image/tiff", ".tiff": "image/tiff", ".heic": "image/heic",
	".aac": "audio/aac", ".flac": "audio/flac", ".m4a": "audio/mp4", ".mp3": "audio/mpeg", ".ogg": "audio/ogg", ".opus": "audio/ogg", ".wav": "audio/wav",
	".mov": "video/quicktime", ".mp4": "video/mp4", ".m4v": "video/mp4", ".ogv": "video/ogg", ".webm": "video/webm", ".vtt": "text/vtt",
	".eot": "application/vnd.ms-fontobject", ".otf": "font/otf", ".ttf": "font/ttf", ".woff": "font/woff", ".woff2": "font/woff2",
	".pdf": "application/pdf", ".txt": "text/plain", ".webmanifest": "application/manifest+json", ".zip": "application/zip", ".epub": "application/epub+zip",
	".glb": "model/gltf-binary", ".gltf": "model/gltf+json",
}

// IsAsset reports whether importing a file gives its URL. more has patterns for others, as
// Vite's assetsInclude.
func IsAsset(file string, more []string) bool {
	return assetTypes[strings.ToLower(path.Ext(file))] != "" || slices.ContainsFunc(more, func(given string) bool {
		if pattern, _ := site.PatternOf(given); pattern != nil {
			return pattern.MatchString("/" + file)
		}
		return doublestar.MatchUnvalidated(strings.TrimLeft(strings.TrimPrefix(given, "./"), "/"), file)
	})
}
