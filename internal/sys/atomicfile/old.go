package atomicfile

import "os"

// Lock is Acquire without its checks, until the container has moved to that.
func Lock(path string, _ int) (*os.File, error) {
	l, err := Acquire(path)
	if err != nil {
		return nil, err
	}
	if l.marker != nil {
		l.marker.release()
	}
	return l.file, nil
}
