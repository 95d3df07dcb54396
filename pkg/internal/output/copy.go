package output

import (
	"bytes"
	"errors"
	"io"
	"os"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// maxCompressed is the largest copied file that is held in memory to be compressed.
const maxCompressed = 32 << 20

// Copy adds the file at absFile as a Public one. A file that is not of a
// compressible type, or is over 32 MiB, is streamed and gets no twins.
func (s *Stage) Copy(path, source, absFile string) (Sizes, error) {
	// Stat comes first, because opening a named pipe waits for a writer.
	info, err := os.Stat(absFile)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	if err != nil {
		return s.fail(unreadable(source, err))
	}
	in, err := os.Open(absFile)
	if err != nil {
		return s.fail(unreadable(source, err))
	}
	defer func() { _ = in.Close() }()
	if info.Size() > maxCompressed || s.compressor.Recipe(path) == "" {
		e := &entry{path: path, source: source, kind: Public}
		return s.add(e, func() error { return s.stageStream(e, in, info.Size()) })
	}
	buf := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := buf.ReadFrom(in); err != nil {
		return s.fail(unreadable(source, err))
	}
	return s.Add(path, Public, source, buf.Bytes())
}

func (s *Stage) stageStream(e *entry, in *os.File, size int64) (err error) {
	e.file = File{Path: e.path, Kind: e.kind}
	if old, ok := s.previous.Find(e.path); ok && old.Size == size {
		if e.file.Content, err = readContent(io.NewSectionReader(in, 0, size), size); err != nil {
			return unreadable(e.source, err)
		}
		if s.onDisk(e.path, e.file.Content, old.Content == e.file.Content) {
			return nil
		}
	}
	staged, err := s.prepare(e, e.path)
	if err != nil {
		return err
	}
	out, err := os.Create(staged)
	if err != nil {
		return s.out.failure(e.path, err)
	}
	// The hash is of the bytes written, even if the source changes meanwhile.
	e.file.Content, err = readContent(io.TeeReader(in, out), size)
	if err := errors.Join(err, out.Close()); err != nil {
		return s.out.failure(e.path, err)
	}
	return nil
}

func unreadable(source string, err error) error {
	return diag.Errorf(diag.Position{File: source}, "cannot copy the file: %v", withoutPath(err)).
		WithHint("Make it a readable file, or move it out of the site.")
}
