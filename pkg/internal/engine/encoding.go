package engine

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/transform"
)

// encodingName returns the standard name for the label of an encoding, or nil.
func encodingName(args arguments) (any, error) {
	encoding, err := htmlindex.Get(args.text(0))
	if err != nil {
		return nil, nil
	}
	return htmlindex.Name(encoding)
}

// decode returns the text in some bytes, how many of them it used, and whether
// they were valid. When more are to come, it leaves a last partial character.
func decode(args arguments) (any, error) {
	data, name, more := args.bytes(0), args.text(1), args.flag(2)
	if name == "utf-8" && utf8.Valid(data) {
		return []any{string(data), len(data), true}, nil
	}
	encoding, err := htmlindex.Get(name)
	if err != nil {
		return nil, err
	}
	out := make([]byte, 3*len(data)+utf8.UTFMax) // no byte stands for more than three
	written, used, err := encoding.NewDecoder().Transform(out, data, !more)
	if err != nil && !errors.Is(err, transform.ErrShortSrc) {
		return nil, err
	}
	// Decoders mark a fault with U+FFFD and say no more. Where the encoding has
	// that character itself, the bytes are valid if they survive a round trip.
	text := string(out[:written])
	valid := !strings.ContainsRune(text, utf8.RuneError)
	if !valid {
		again, err := encoding.NewEncoder().String(text)
		valid = err == nil && again == string(data[:used])
	}
	return []any{text, used, valid}, nil
}

func toBase64(args arguments) (any, error) {
	return base64.StdEncoding.EncodeToString(args.bytes(0)), nil
}

// fromBase64 decodes as atob does, or returns nil.
func fromBase64(args arguments) (any, error) {
	text := strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \t\n\f\r", r) {
			return -1
		}
		return r
	}, args.text(0))
	if len(text)%4 == 0 {
		text = strings.TrimSuffix(strings.TrimSuffix(text, "="), "=")
	}
	data, err := base64.RawStdEncoding.DecodeString(text)
	if err != nil {
		return nil, nil
	}
	return data, nil
}

// toLatin1 and fromLatin1 convert header values, which have a character per byte.
func toLatin1(text string) string {
	out := make([]byte, 0, len(text))
	for _, r := range text {
		out = append(out, byte(r))
	}
	return string(out)
}

func fromLatin1(data string) string {
	var out strings.Builder
	for i := range len(data) {
		out.WriteRune(rune(data[i]))
	}
	return out.String()
}

// bytesToText encodes as Node's Buffer does.
func bytesToText(args arguments) (any, error) {
	data := args.bytes(0)
	switch args.text(1) {
	case "hex":
		return hex.EncodeToString(data), nil
	case "base64":
		return base64.StdEncoding.EncodeToString(data), nil
	case "base64url":
		return base64.RawURLEncoding.EncodeToString(data), nil
	case "ascii":
		for i := range data {
			data[i] &= 0x7f
		}
	}
	return fromLatin1(string(data)), nil
}

// textToBytes decodes as Node's Buffer does, which takes what it can of a faulty text.
func textToBytes(args arguments) (any, error) {
	text := args.text(0)
	switch args.text(1) {
	case "hex":
		data, _ := hex.AppendDecode([]byte{}, []byte(text)) // up to the first fault
		return data, nil
	case "base64", "base64url":
		text, _, _ = strings.Cut(text, "=")
		text = strings.Map(base64Digit, text)
		if len(text)%4 == 1 {
			text = text[:len(text)-1]
		}
		return base64.RawStdEncoding.DecodeString(text)
	}
	data := make([]byte, 0, len(text))
	for _, unit := range utf16.Encode([]rune(text)) {
		data = append(data, byte(unit))
	}
	return data, nil
}

// base64Digit returns a digit of either alphabet in the standard one, and -1 for anything else.
func base64Digit(r rune) rune {
	switch {
	case r == '-':
		return '+'
	case r == '_':
		return '/'
	case r >= 'a' && r <= 'z', r >= 'A' && r <= 'Z', r >= '0' && r <= '9', r == '+', r == '/':
		return r
	}
	return -1
}

func indexOfBytes(args arguments) (any, error) {
	if args.flag(2) {
		return bytes.LastIndex(args.bytes(0), args.bytes(1)), nil
	}
	return bytes.Index(args.bytes(0), args.bytes(1)), nil
}
