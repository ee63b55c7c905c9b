package atomicfile

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// An SMB server refuses to read any byte that a lock covers, and flock covers all.
func TestOnSMBNoByteOfTheFileIsLocked(t *testing.T) {
	for _, place := range []string{"smb", "hidden smb"} {
		standOn(t, place)
		path := existing(t)
		acquire(t, path)
		other, err := os.Open(path)
		require.NoError(t, err)
		require.NoError(t, unix.Flock(int(other.Fd()), unix.LOCK_EX|unix.LOCK_NB))
		held := unix.Flock_t{Type: unix.F_RDLCK}
		require.NoError(t, unix.FcntlFlock(other.Fd(), unix.F_OFD_GETLK, &held))
		require.Equal(t, [2]int64{lockedByte, 1}, [2]int64{held.Start, held.Len})
		require.NoError(t, other.Close())
	}
}
