package engine

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/zstd"
)

// codedError is thrown with a code, as Node's errors are.
type codedError struct{ code, message string }

func (e *codedError) Error() string { return e.message }

func compressBytes(args arguments) (any, error) {
	var out bytes.Buffer
	var w io.WriteCloser
	var err error
	switch level := int(args.number(2)); args.text(0) {
	case "gzip":
		w, err = gzip.NewWriterLevel(&out, level)
	case "deflate":
		w, err = zlib.NewWriterLevel(&out, level)
	case "deflate-raw":
		w, err = flate.NewWriter(&out, level)
	case "zstd":
		w, err = zstd.NewWriter(&out, zstd.WithEncoderConcurrency(1))
	default:
		if level < 0 || level > brotli.BestCompression {
			level = brotli.BestCompression
		}
		w = brotli.NewWriterLevel(&out, level)
	}
	if err != nil {
		return nil, &codedError{"ERR_OUT_OF_RANGE", "the level of compression must be from -1 to 9"}
	}
	_, err = w.Write(args.bytes(1))
	err = errors.Join(err, w.Close())
	return out.Bytes(), err
}

func (vm *VM) decompressBytes(args arguments) (any, error) {
	format, packed, mayBeCut := args.text(0), bytes.NewReader(args.bytes(1)), args.flag(2)
	var r io.Reader
	var err error
	switch format {
	case "gzip":
		r, err = gzip.NewReader(packed)
	case "deflate":
		r, err = zlib.NewReader(packed)
	case "deflate-raw":
		r = flate.NewReader(packed)
	case "zstd":
		var decoder *zstd.Decoder
		if decoder, err = zstd.NewReader(packed, zstd.WithDecoderConcurrency(1)); err == nil {
			defer decoder.Close()
			r = decoder
		}
	default:
		r = brotli.NewReader(packed)
	}
	data, limit := []byte{}, vm.pool.opts.Limits.Memory/2
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(r, limit+1))
		if errors.Is(err, gzip.ErrHeader) { // padding after the data
			err = nil
		}
	}
	isCut := errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)
	switch {
	case int64(len(data)) > limit:
		return nil, &codedError{"ERR_BUFFER_TOO_LARGE", "the data is larger than " + formatSize(limit) + " when it is decompressed"}
	case isCut && !mayBeCut:
		return nil, &codedError{"Z_BUF_ERROR", "unexpected end of file"}
	case err != nil && !isCut:
		return nil, &codedError{"Z_DATA_ERROR", fmt.Sprintf("the data is not valid %s", format)}
	}
	return data, nil
}

func checksum(args arguments) (any, error) {
	return int64(crc32.Update(uint32(args.number(1)), crc32.IEEETable, args.bytes(0))), nil
}
