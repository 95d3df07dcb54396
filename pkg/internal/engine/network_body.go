package engine

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/zstd"
)

// maxCodings is how often a body may have been compressed, as in Node.
const maxCodings = 5

var errTooLarge = fmt.Errorf("the response is larger than %s", formatSize(maxResponseSize))

func readLimited(r io.Reader) ([]byte, error) {
	body, err := io.ReadAll(io.LimitReader(r, maxResponseSize+1))
	if len(body) > maxResponseSize {
		return nil, errTooLarge
	}
	return body, err
}

var decoders = map[string]func(packed []byte) ([]byte, error){
	"gzip":    gunzip,
	"x-gzip":  gunzip,
	"deflate": inflate,
	"br":      func(packed []byte) ([]byte, error) { return readLimited(brotli.NewReader(bytes.NewReader(packed))) },
	"zstd":    unzstd,
}

// decompress undoes a Content-Encoding. A body with any coding that is unknown stays as it is.
func decompress(body []byte, encoding string) ([]byte, error) {
	codings := strings.Split(strings.ToLower(strings.ReplaceAll(encoding, " ", "")), ",")
	switch {
	case len(body) == 0 || slices.ContainsFunc(codings, func(coding string) bool { return decoders[coding] == nil }):
		return body, nil
	case len(codings) > maxCodings:
		return nil, fmt.Errorf("its body is compressed more than %d times", maxCodings)
	}
	for _, coding := range slices.Backward(codings) {
		var err error
		// Browsers and Node take a stream that lacks its end, if the response itself is whole.
		if body, err = decoders[coding](body); errors.Is(err, errTooLarge) {
			return nil, err
		} else if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, fmt.Errorf("its body is not valid %s", coding)
		}
	}
	return body, nil
}

func gunzip(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, gzip.ErrHeader
	}
	body, err := readLimited(r)
	if errors.Is(err, gzip.ErrHeader) { // padding after the data
		err = nil
	}
	return body, err
}

// inflate takes data with zlib's header, as the standard has it, or without, as some servers send it.
func inflate(packed []byte) ([]byte, error) {
	if r, err := zlib.NewReader(bytes.NewReader(packed)); err == nil {
		return readLimited(r)
	}
	return readLimited(flate.NewReader(bytes.NewReader(packed)))
}

func unzstd(packed []byte) ([]byte, error) {
	r, err := zstd.NewReader(bytes.NewReader(packed), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxResponseSize))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return readLimited(r)
}
