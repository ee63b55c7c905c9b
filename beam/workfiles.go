package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
)

// workFile is bytes that one step leaves for another.
type workFile struct {
	Path string
	Sum  uint32
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// store writes under a name that no other attempt has.
func (j job) store(ctx context.Context, data []byte) (workFile, error) {
	f := workFile{j.Prefix + rand.Text(), crc32.Checksum(data, castagnoli)}
	return f, j.whileLive(func() error { return put(ctx, f.Path, bytes.NewReader(data), int64(len(data))) })
}

func (f workFile) load(ctx context.Context) ([]byte, error) {
	data, err := readFile(ctx, f.Path)
	if err == nil && crc32.Checksum(data, castagnoli) != f.Sum {
		err = fmt.Errorf("the work file %s has changed since it was written", f.Path)
	}
	return data, err
}

// reportPath is where the last step leaves what it has to say, just before it publishes.
func (j job) reportPath() string { return j.Prefix + "report" }

// cleanUp removes the work files of every attempt. The job must have stopped.
func (j job) cleanUp(ctx context.Context) error {
	s, err := storeOf(j.Prefix)
	if err != nil {
		return err
	}
	names, err := s.list(ctx, j.Prefix)
	for _, name := range names {
		err = errors.Join(err, s.remove(ctx, name))
	}
	if err != nil {
		return fmt.Errorf("cannot remove the work files %s*: %w", j.Prefix, err)
	}
	return nil
}
