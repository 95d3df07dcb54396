package site

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const byteOrderMark = "\uFEFF"

// decode turns a file's bytes into clean text. Its errors quote no source line,
// since the file may hold secrets.
func decode(file string, data []byte) (string, error) {
	const hint = "Save the file as UTF-8."
	enc, unit := wideEncoding(data)
	if len(data)%unit != 0 {
		return "", diag.Errorf(diag.Position{File: file}, "the file is UTF-%d, but ends in half a character", 8*unit).WithHint(hint)
	}
	if enc == nil && !utf8.Valid(data) {
		if offset, damaged := damagedUTF8(data); damaged {
			return "", diag.Errorf(after(file, data[:offset]), "the file is UTF-8, but this character is in another encoding").
				WithHint("Type it again, and save the file as UTF-8.")
		}
		if offset, foreign := otherCodePage(data); foreign {
			return "", diag.Errorf(after(file, data[:offset]), "this text is in an old encoding that the file does not name, such as Windows-1251, Shift JIS or GBK").
				WithHint(hint)
		}
		enc = charmap.Windows1252
	}
	if enc != nil {
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", diag.Errorf(diag.Position{File: file}, "cannot decode the file: %v", err).WithHint(hint)
		}
	}
	// A tool that does not know the mark adds a second one.
	return unixLines(strings.TrimLeft(string(data), byteOrderMark)), nil
}

// after returns the position that follows the start of a file, without its line.
func after(file string, start []byte) diag.Position {
	at := diag.At(file, unixLines(string(start)), len(start))
	at.LineText = ""
	return at
}

func unixLines(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// wideEncoding returns the encoding of UTF-16 or UTF-32 text, else nil, and the
// bytes in one unit of the text.
func wideEncoding(data []byte) (encoding.Encoding, int) {
	// Spaces, line ends and markup are ASCII in any language, and in UTF-16 each
	// has a zero byte, always on the same side.
	var zeros [2]int
	sample := data[:min(len(data), 1024)]
	if bytes.IndexByte(sample, 0) >= 0 {
		for i, b := range sample {
			if b == 0 {
				zeros[i%2]++
			}
		}
	}
	evident := func(side int) bool { return zeros[side] > len(sample)/16 && zeros[side] > 4*zeros[1-side] }
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xFF\xFE"), !starts("\xFE\xFF") && evident(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xFE\xFF"), evident(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}

// damagedUTF8 reports whether invalid UTF-8 was still meant as UTF-8, and where
// its first stray byte is. Reading such a file as Windows-1252 would garble
// every other accent in it.
func damagedUTF8(data []byte) (offset int, damaged bool) {
	valid, stray := 0, 0
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		switch {
		case size > 1:
			valid++
		case r == utf8.RuneError:
			if stray == 0 {
				offset = i
			}
			stray++
		}
		i += size
	}
	return offset, valid >= stray || bytes.HasPrefix(data, []byte(byteOrderMark))
}

// otherCodePage reports whether text is plainly not Windows-1252, and where that
// first shows. Western accents stand among ASCII letters, while other scripts
// have whole words of high bytes.
func otherCodePage(data []byte) (offset int, foreign bool) {
	const word = 4
	high, inWords, start := 0, 0, 0
	for i := 0; i <= len(data); i++ {
		if i < len(data) && data[i] >= utf8.RuneSelf {
			if charmap.Windows1252.DecodeByte(data[i]) == utf8.RuneError {
				return start, true
			}
			high++
			continue
		}
		// A rule of dashes is one byte over and over, and no word.
		if run := data[start:i]; len(run) >= word && bytes.Count(run, run[:1]) < len(run) {
			if inWords == 0 {
				offset = start
			}
			inWords += len(run)
		}
		start = i + 1
	}
	return offset, 2*inWords > high
}
