package spool

import (
	"fmt"
	"slices"

	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
	"github.com/tgcsa/tgcsa/internal/sys/scratch"
)

// Store is where a group of spools keep their chunks: in memory up to a limit,
// and past it in one temporary file. One goroutine at a time may add to them.
type Store struct {
	Dir    string // for the temporary file
	Memory int64  // the most bytes of chunks to keep in memory

	held    int64
	file    *scratch.Temp
	size    int64
	column  []uint64
	encoded []byte
}

func (s *Store) put(data []byte) (chunk, error) {
	if s.held+int64(len(data)) <= s.Memory {
		s.held += int64(len(data))
		return chunk{data: slices.Clone(data)}, nil
	}
	if s.file == nil {
		file, err := scratch.CreateTemp(s.Dir)
		if err != nil {
			return chunk{}, s.failed(err)
		}
		s.file = file
	}
	c := chunk{offset: s.size, length: len(data)}
	s.size += int64(len(data))
	_, err := s.file.WriteAt(data, c.offset)
	return c, s.failed(err)
}

func (s *Store) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot use a temporary file in %s: %w", s.Dir, atomicfile.Cause(err))
}

// Close removes the temporary file.
func (s *Store) Close() {
	if s.file != nil {
		_ = s.file.Close()
		s.file = nil
	}
}
