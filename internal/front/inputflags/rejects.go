package inputflags

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// CheckRejects finds wrong usage of --rejects: its file must not be, or lie in, one of those in use.
func CheckRejects(options *edgelist.Options, path string, used []string) error {
	if path == "" {
		return nil
	}
	if !options.SkipBad {
		return errors.New("--rejects needs --skip-bad")
	}
	if other := holderOf(path, used); other != "" {
		return fmt.Errorf("--rejects %q would write over or into %q: choose another file", path, other)
	}
	return nil
}

// OpenRejects sends the bad rows to the file at path, unless that is empty, and returns
// the function that finishes it.
func OpenRejects(options *edgelist.Options, path string) (finish func() error, err error) {
	if path == "" {
		return func() error { return nil }, nil
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("--rejects: %w", err)
	}
	rejects := bufio.NewWriter(file)
	options.Rejects = rejects
	return sync.OnceValue(func() error { return errors.Join(rejects.Flush(), file.Close()) }), nil
}

// holderOf returns the one of some files and folders that is, or holds, path.
func holderOf(path string, names []string) string {
	var same []fs.FileInfo // path and the folders above it
	absolute, _ := filepath.Abs(path)
	for at, last := absolute, ""; at != last; at, last = filepath.Dir(at), at {
		info, err := os.Stat(at)
		if err == nil {
			same = append(same, info)
		}
	}
	for _, name := range names {
		info, err := os.Stat(name)
		if name == "-" {
			info, err = os.Stdin.Stat()
		}
		other, _ := filepath.Abs(name)
		if other == absolute {
			return name
		}
		for _, candidate := range same {
			if err == nil && os.SameFile(info, candidate) {
				return name
			}
		}
	}
	return ""
}
