package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// store holds files by their full names: a path, or scheme://bucket/key. A key is
// taken as it is written. Beam's file systems would parse it as a URL, which loses
// whatever follows ? or #, and decodes %3A.
type store interface {
	// list returns the names that start with prefix. In an object store that takes
	// in all subfolders.
	list(ctx context.Context, prefix string) ([]string, error)
	exists(ctx context.Context, name string) (bool, error)
	open(ctx context.Context, name string) (io.ReadCloser, error)
	// put writes a file. An object appears whole or not at all.
	put(ctx context.Context, name string, content *io.SectionReader) error
	remove(ctx context.Context, name string) error
}

// objectStores connect on first use, by scheme.
var objectStores = map[string]func() (store, error){
	"gs": sync.OnceValues(connectGCS),
	"s3": sync.OnceValues(connectS3),
}

func isLocal(name string) bool { return !strings.Contains(name, "://") }

func storeOf(name string) (store, error) {
	if isLocal(name) {
		return disk{}, nil
	}
	scheme, _, _ := strings.Cut(name, "://")
	connect, known := objectStores[scheme]
	if !known {
		return nil, fmt.Errorf("%w: %s is not a local path, or under gs:// or s3://", errUsage, name)
	}
	if bucket, _ := splitName(name); bucket == "" {
		return nil, fmt.Errorf("%w: %s names no bucket", errUsage, name)
	}
	return connect()
}

func splitName(name string) (bucket, key string) {
	_, rest, _ := strings.Cut(name, "://")
	bucket, key, _ = strings.Cut(rest, "/")
	return bucket, key
}

// about says which file an object store's error is about.
func about(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}

func exists(ctx context.Context, name string) (bool, error) {
	s, err := storeOf(name)
	if err != nil {
		return false, err
	}
	return s.exists(ctx, name)
}

func open(ctx context.Context, name string) (io.ReadCloser, error) {
	s, err := storeOf(name)
	if err != nil {
		return nil, err
	}
	return s.open(ctx, name)
}

func readFile(ctx context.Context, name string) ([]byte, error) {
	content, err := open(ctx, name)
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(content)
}

func put(ctx context.Context, name string, content io.ReaderAt, size int64) error {
	s, err := storeOf(name)
	if err != nil {
		return err
	}
	return s.put(ctx, name, io.NewSectionReader(content, 0, size))
}

// disk is the local file system.
type disk struct{}

func (disk) list(_ context.Context, prefix string) (names []string, err error) {
	dir, start := filepath.Split(prefix)
	entries, err := os.ReadDir(dir)
	if os.IsNotExist(err) {
		return nil, nil
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), start) {
			names = append(names, dir+entry.Name())
		}
	}
	return names, err
}

func (disk) exists(_ context.Context, name string) (bool, error) {
	_, err := os.Stat(name)
	return err == nil, nil
}

// open returns an *os.File, in which the reader seeks where it would copy a stream.
func (disk) open(_ context.Context, name string) (io.ReadCloser, error) { return os.Open(name) }

func (disk) put(_ context.Context, name string, content *io.SectionReader) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	f, err := os.Create(name)
	if err != nil {
		return err
	}
	if _, err := io.Copy(f, content); err != nil {
		f.Close()
		return err
	}
	return f.Close()
}

func (disk) remove(_ context.Context, name string) error { return os.Remove(name) }
