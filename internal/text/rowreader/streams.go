package rowreader

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// meter reports the progress through a file as it is stored.
type meter struct {
	files  *Files
	stream io.Reader
	file   io.ReaderAt
}

func (m meter) Read(p []byte) (int, error) { return m.count(m.stream.Read(p)) }

func (m meter) ReadAt(p []byte, at int64) (int, error) {
	if err := m.files.ctx.Err(); err != nil {
		return 0, err
	}
	return m.count(m.file.ReadAt(p, at))
}

func (m meter) count(n int, err error) (int, error) {
	f := m.files
	f.read += int64(n)
	if f.total > 0 {
		f.read = min(f.read, f.total) // some bytes are read twice
	}
	if f.config.Progress != nil {
		f.config.Progress(f.read, f.total)
	}
	return n, err
}

// cancellable stops reading once its context is done.
type cancellable struct {
	ctx    context.Context
	stream io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.stream.Read(p)
}

// unpacked names the container in a decompressor's errors.
type unpacked struct {
	kind   kind
	stream io.Reader
}

func (u unpacked) Read(p []byte) (int, error) {
	n, err := u.stream.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("the %s data is damaged or cut short: %w", u.kind, err)
	}
	return n, err
}
