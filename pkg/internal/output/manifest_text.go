package output

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

// A manifest is JSON with each file on a line, so that it can be searched and compared as text:
//
//	{
//	"version": 1,
//	"files": [
//	{"path":"a.html","kind":"page","size":9,"hash":"…","recipe":"quick2","br":{"size":8,"hash":"…"}},
//	{"path":"b.png","kind":"public","size":7,"hash":"…"}
//	]
//	}
//
// A rebuild reads it once and writes it twice, which through encoding/json took a tenth of
// its time. So this layout is written and read directly, and any other is left to the library.

var manifestStart = "{\n\"version\": " + strconv.Itoa(manifestVersion) + ",\n\"files\": ["

const listEnd, manifestEnd = "\n]", "\n}\n"

func encodeManifest(files []File, pending []string) []byte {
	b := append(make([]byte, 0, 256*len(files)+64*len(pending)+64), manifestStart...)
	b = appendList(b, files, appendFile)
	if len(pending) > 0 {
		b = appendList(append(b, ",\n\"pending\": ["...), pending, appendString)
	}
	return append(b, manifestEnd...)
}

func appendList[T any](b []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	for i, item := range items {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendItem(append(b, '\n'), item)
	}
	return append(b, listEnd...)
}

func appendFile(b []byte, f File) []byte {
	b = appendString(append(b, `{"path":`...), f.Path)
	b = appendString(append(b, `,"kind":`...), f.Kind.String())
	b = appendContent(append(b, ','), f.Content)
	if f.Recipe != "" {
		b = appendString(append(b, `,"recipe":`...), f.Recipe)
	}
	if f.Brotli != (Content{}) {
		b = append(appendContent(append(b, `,"br":{`...), f.Brotli), '}')
	}
	if f.Gzip != (Content{}) {
		b = append(appendContent(append(b, `,"gzip":{`...), f.Gzip), '}')
	}
	return append(b, '}')
}

func appendContent(b []byte, c Content) []byte {
	b = strconv.AppendInt(append(b, `"size":`...), c.Size, 10)
	return appendString(append(b, `,"hash":`...), c.Hash)
}

func appendString(b []byte, text string) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			out := bytes.NewBuffer(b)
			encoder := json.NewEncoder(out)
			encoder.SetEscapeHTML(false)
			_ = encoder.Encode(text) // a string always encodes
			return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
		}
	}
	return append(append(append(b, '"'), text...), '"')
}

// scanManifest reads a manifest in that layout, unless it has an escape or pending paths.
func scanManifest(text string) (files []File, ok bool) {
	s := scanner{rest: text, ok: true}
	s.expect(manifestStart)
	files = make([]File, 0, strings.Count(text, "\n"))
	for more := s.ok; more; more = s.ok && s.accept(",") {
		files = append(files, s.file())
	}
	return files, s.ok && s.rest == listEnd+manifestEnd
}

type scanner struct {
	rest string
	ok   bool
}

func (s *scanner) accept(text string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, text)
	return found
}

func (s *scanner) expect(text string) { s.ok = s.accept(text) && s.ok }

func (s *scanner) file() (f File) {
	s.expect("\n" + `{"path":`)
	f.Path = s.string()
	s.expect(`,"kind":`)
	f.Kind = Kind(slices.Index(kindNames[:], s.string()))
	s.ok = s.ok && f.Kind >= 0
	s.expect(",")
	f.Content = s.content()
	if s.accept(`,"recipe":`) {
		f.Recipe = s.string()
	}
	if s.accept(`,"br":{`) {
		f.Brotli = s.content()
		s.expect("}")
	}
	if s.accept(`,"gzip":{`) {
		f.Gzip = s.content()
		s.expect("}")
	}
	s.expect("}")
	return f
}

func (s *scanner) content() Content {
	s.expect(`"size":`)
	digits, rest, _ := strings.Cut(s.rest, ",")
	size, err := strconv.ParseUint(digits, 10, 63)
	s.rest, s.ok = rest, s.ok && err == nil && (digits[0] != '0' || len(digits) == 1)
	s.expect(`"hash":`)
	return Content{int64(size), s.string()}
}

func (s *scanner) string() string {
	s.expect(`"`)
	end := 0
	for end < len(s.rest) && s.rest[end] != '"' && s.rest[end] != '\\' && s.rest[end] >= ' ' {
		end++
	}
	text := s.rest[:end]
	s.rest = s.rest[end:]
	s.expect(`"`)
	return text
}
