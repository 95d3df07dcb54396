package serve

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// encoding is one form of a file. The zero value is the file itself.
type encoding struct {
	name, suffix string
}

// negotiate returns the forms of a file that a request accepts, best first. The
// file itself is always among them, as a last resort.
func negotiate(accept []string, f output.File) []encoding {
	weights := map[string]float64{}
	for item := range strings.SplitSeq(strings.ToLower(strings.Join(accept, ",")), ",") {
		name, params, _ := strings.Cut(item, ";")
		q := 1.0
		if key, value, _ := strings.Cut(params, "="); strings.TrimSpace(key) == "q" {
			q, _ = strconv.ParseFloat(strings.TrimSpace(value), 64) // nonsense counts as 0
		}
		weights[strings.TrimPrefix(strings.TrimSpace(name), "x-")] = q
	}
	weight := func(e encoding) float64 {
		if q, ok := weights[cmp.Or(e.name, "identity")]; ok {
			return q
		}
		return weights["*"]
	}
	var forms []encoding
	if br := (encoding{"br", ".br"}); f.Brotli.Size > 0 && weight(br) > 0 {
		forms = append(forms, br)
	}
	if gz := (encoding{"gzip", ".gz"}); f.Gzip.Size > 0 && weight(gz) > 0 {
		forms = append(forms, gz)
	}
	forms = append(forms, encoding{})
	slices.SortStableFunc(forms, func(a, b encoding) int { return cmp.Compare(weight(b), weight(a)) })
	return forms
}

// encodedWriter names the encoding at the last moment. http.ServeContent leaves
// out Content-Length if it sees one, and would keep it on a 412.
type encodedWriter struct {
	http.ResponseWriter
	encoding string
}

func (w encodedWriter) WriteHeader(status int) {
	switch status {
	case http.StatusOK, http.StatusPartialContent, http.StatusNotFound:
		if w.encoding != "" {
			w.Header().Set("Content-Encoding", w.encoding)
		}
	}
	w.ResponseWriter.WriteHeader(status)
}
