package atomicfile

import (
	"os"
	"sync"
)

// unpublished maps each temporary name of this process to its open *os.File, or
// to nil for a folder.
var unpublished sync.Map

// markers holds the *marker values of this process, as keys.
var markers sync.Map

// RemoveUnpublished removes every file that is still being written, and gives up
// every lock. It is for a process that is about to exit without running its
// deferred calls.
func RemoveUnpublished() {
	for _, value := range unpublished.Range {
		if file, ok := value.(*os.File); ok {
			_ = file.Close() // Windows does not remove an open file
		}
	}
	for name := range unpublished.Range {
		_ = os.RemoveAll(name.(string))
	}
	for m := range markers.Range {
		m.(*marker).release()
	}
}

// TempDir makes a folder within parent, or the system's temporary folder, that
// RemoveUnpublished removes too.
func TempDir(parent string) (dir string, remove func(), err error) {
	dir, err = os.MkdirTemp(parent, "tgcsa-")
	if err != nil {
		return "", nil, err
	}
	unpublished.Store(dir, nil)
	return dir, func() {
		unpublished.Delete(dir)
		_ = os.RemoveAll(dir)
	}, nil
}
