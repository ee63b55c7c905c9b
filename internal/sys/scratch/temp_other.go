//go:build !windows

package scratch

// deleteOnClose is not needed where an open file can be unlinked.
const deleteOnClose = 0
