package heaptune

import "golang.org/x/sys/unix"

// A kernel without huge pages refuses, which does no harm.
func adviseHuge(block []byte) { _ = unix.Madvise(block, unix.MADV_HUGEPAGE) }
