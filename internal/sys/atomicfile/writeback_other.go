//go:build !linux

package atomicfile

// StartSync does nothing, as only Linux can start to store a file without waiting.
func (f *File) StartSync(_, _ int64) {}
