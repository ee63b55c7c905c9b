// Package scratch keeps what does not fit in memory in temporary files that
// leave nothing behind, and sorts records through them.
package scratch

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
)

// File is a temporary file that is written at its end and read anywhere.
type File struct {
	file *Temp
	out  *bufio.Writer
	size int64
}

// Create makes a file in dir, or in the system's folder if dir is empty.
func Create(dir string) (*File, error) {
	file, err := CreateTemp(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary file: %w", err)
	}
	return &File{file: file, out: bufio.NewWriterSize(file, 64<<10)}, nil
}

func (f *File) Write(p []byte) (int, error) {
	n, err := f.out.Write(p)
	f.size += int64(n)
	return n, err
}

// Size is the number of bytes written.
func (f *File) Size() int64 { return f.size }

// Section returns the bytes [from, to).
func (f *File) Section(from, to int64) (*io.SectionReader, error) {
	return io.NewSectionReader(f.file, from, to-from), f.out.Flush()
}

// Close discards the file.
func (f *File) Close() error { return f.file.Close() }

// WriteRecord writes record after its length.
func (f *File) WriteRecord(record []byte) error {
	if _, err := f.Write(binary.AppendUvarint(f.out.AvailableBuffer(), uint64(len(record)))); err != nil {
		return err
	}
	_, err := f.Write(record)
	return err
}

// Records reads what WriteRecord wrote.
type Records struct {
	in     *bufio.Reader
	record []byte
}

// Records returns the records in the bytes [from, to).
func (f *File) Records(from, to int64) (*Records, error) {
	section, err := f.Section(from, to)
	return &Records{in: bufio.NewReaderSize(section, 16<<10)}, err
}

// Next returns a record that is valid until the next call, or io.EOF.
func (r *Records) Next() ([]byte, error) {
	size, err := binary.ReadUvarint(r.in)
	if err != nil {
		return nil, err
	}
	r.record = slices.Grow(r.record[:0], int(size))[:size]
	_, err = io.ReadFull(r.in, r.record)
	return r.record, err
}
