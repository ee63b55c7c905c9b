package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

func isLocal(path string) bool { return !strings.Contains(path, "://") }

func withFileSystem(ctx context.Context, path string, use func(filesystem.Interface) error) error {
	fs, err := filesystem.New(ctx, path)
	if err != nil {
		return err
	}
	return errors.Join(use(fs), fs.Close())
}

func list(ctx context.Context, pattern string) (paths []string, err error) {
	err = withFileSystem(ctx, pattern, func(fs filesystem.Interface) (err error) {
		paths, err = fs.List(ctx, pattern)
		return err
	})
	slices.Sort(paths)
	return paths, err
}

// expand returns the files that the patterns name. A local path comes out
// absolute, as a worker may run elsewhere.
func expand(ctx context.Context, patterns []string) ([]string, error) {
	var files []string
	for _, pattern := range patterns {
		matches, err := matchesOf(ctx, pattern)
		if err == nil && len(matches) == 0 {
			err = fmt.Errorf("no file matches %s", pattern)
		}
		if err != nil {
			return nil, err
		}
		files = append(files, matches...)
	}
	return files, nil
}

func matchesOf(ctx context.Context, pattern string) ([]string, error) {
	if !isLocal(pattern) {
		if strings.HasSuffix(pattern, "/") {
			pattern += "*"
		}
		return list(ctx, pattern)
	}
	pattern, err := filepath.Abs(pattern)
	if err != nil {
		return nil, err
	}
	matches := []string{pattern}
	if _, err := os.Stat(pattern); err != nil {
		if matches, err = list(ctx, pattern); err != nil || len(matches) == 0 {
			return nil, err
		}
	}
	// Folders are listed as a local build lists them.
	files, err := rowreader.NewFiles(ctx, matches, rowreader.Config{})
	if err != nil {
		return nil, err
	}
	defer files.Close()
	return files.Names(), nil
}

// openFile keeps a file's file system open for as long as the file.
type openFile struct {
	io.ReadCloser
	fs filesystem.Interface
}

func (f openFile) Close() error { return errors.Join(f.ReadCloser.Close(), f.fs.Close()) }

func openRead(ctx context.Context, path string) (io.ReadCloser, error) {
	if isLocal(path) {
		// The reader seeks in a real file, where it would copy a stream.
		return os.Open(path)
	}
	fs, err := filesystem.New(ctx, path)
	if err != nil {
		return nil, err
	}
	content, err := fs.OpenRead(ctx, path)
	if err != nil {
		return nil, errors.Join(err, fs.Close())
	}
	return openFile{content, fs}, nil
}

// upload writes a whole file. Object stores publish on Close, so after a failure
// the context is cancelled first, which abandons the object.
func upload(ctx context.Context, path string, content io.Reader) error {
	return withFileSystem(ctx, path, func(fs filesystem.Interface) error {
		ctx, abandon := context.WithCancel(ctx)
		defer abandon()
		w, err := fs.OpenWrite(ctx, path)
		if err != nil {
			return err
		}
		if _, err = io.Copy(w, content); err != nil {
			abandon()
		}
		return errors.Join(err, w.Close())
	})
}

// workFile is bytes that one step leaves for another.
type workFile struct {
	Path string
	Sum  uint32
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// store writes under a name that no other attempt has.
func (j job) store(ctx context.Context, pieces ...[]byte) (workFile, error) {
	f := workFile{Path: j.Prefix + rand.Text()}
	var readers []io.Reader
	for _, piece := range pieces {
		readers, f.Sum = append(readers, bytes.NewReader(piece)), crc32.Update(f.Sum, castagnoli, piece)
	}
	return f, j.whileLive(func() error { return upload(ctx, f.Path, io.MultiReader(readers...)) })
}

func (f workFile) load(ctx context.Context) (data []byte, err error) {
	err = withFileSystem(ctx, f.Path, func(fs filesystem.Interface) (err error) {
		data, err = filesystem.Read(ctx, fs, f.Path)
		return err
	})
	if err == nil && crc32.Checksum(data, castagnoli) != f.Sum {
		err = fmt.Errorf("the work file %s has changed since it was written", f.Path)
	}
	return data, err
}

// cleanUp removes the work files of every attempt.
func (j job) cleanUp(ctx context.Context) error {
	pattern := j.Prefix + "*"
	if isLocal(j.Prefix) {
		pattern = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(j.Prefix) + "*"
	}
	paths, err := list(ctx, pattern)
	return errors.Join(err, withFileSystem(ctx, j.Prefix, func(fs filesystem.Interface) (err error) {
		if remover, ok := fs.(filesystem.Remover); ok {
			for _, path := range paths {
				err = errors.Join(err, remover.Remove(ctx, path))
			}
		}
		return err
	}))
}
