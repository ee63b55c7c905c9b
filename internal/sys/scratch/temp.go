package scratch

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
)

// Temp is an unbuffered temporary file. The system frees it when it is closed,
// or when the process ends in any way.
type Temp struct {
	*os.File
	named bool // the file system would not unlink an open file
}

// CreateTemp makes a file in dir, or in the system's folder if dir is empty.
func CreateTemp(dir string) (*Temp, error) {
	if dir == "" {
		dir = os.TempDir()
	}
	name := filepath.Join(dir, ".tgcsa-"+rand.Text()[:12])
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL|deleteOnClose, 0o600)
	if err != nil {
		return nil, err
	}
	temp := &Temp{File: file}
	if deleteOnClose == 0 {
		temp.named = os.Remove(name) != nil
	}
	return temp, nil
}

// Close discards the file.
func (t *Temp) Close() error {
	err := t.File.Close()
	if t.named {
		err = errors.Join(err, os.Remove(t.Name()))
	}
	return err
}
