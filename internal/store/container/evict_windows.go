package container

// Evict does nothing on Windows, which trims mapped pages by itself.
func (f *File) Evict(Part) {}
