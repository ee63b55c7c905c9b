package psi

import (
	"math/rand/v2"
	"os"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// fencedPage returns a page between two that end the process if they are touched.
func fencedPage(t *testing.T) []byte {
	size := os.Getpagesize()
	pages, err := syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, syscall.Munmap(pages)) })
	page := pages[size : 2*size : 2*size]
	require.NoError(t, syscall.Mprotect(page, syscall.PROT_READ|syscall.PROT_WRITE))
	return page
}

// The kernels have no bounds checks, so they must be safe on any bytes at all.
func TestKernelsStayWithinTheStream(t *testing.T) {
	if !cpu.Assembly {
		t.Skip("there are no kernels here")
	}
	cpu.EachPath(func(path string) {
		if cpu.Assembly {
			t.Run(path, readGarbage)
		}
	})
}

func readGarbage(t *testing.T) {
	page, random := fencedPage(t), rand.New(rand.NewPCG(3, 3))
	for round := range 300 {
		const n = 500
		opened, _ := encode(t, randomQuarter(random, n), VB, 0)
		q := opened.(*vb)
		q.stream = page[streamLead:] // the quarter's header stands before a real stream
		q.lastGroup = uint32(len(q.stream) - streamTail)
		ones := -uint32(round % 2) // all ones make the largest group
		for i := range page {
			page[i] = byte(random.Uint32() | ones)
		}
		for i := range q.marks {
			q.marks[i] = random.Uint32() | ones
		}
		for i := range q.directory {
			q.directory[i] = random.Uint32() >> random.IntN(16)
		}
		for i := range q.anchors {
			q.anchors[i] = random.Uint64() >> random.IntN(100)
		}
		rows, decoded := make([]uint32, n), make([]uint32, n)
		for i := range rows {
			rows[i] = uint32(i)
		}
		q.Decode(decoded, 0)
		q.Map(rows)
		for row, value := range rows {
			require.True(t, value == q.Get(uint32(row)), "row %d", row)
		}
		q.MapSymbols(decoded)
	}
}
