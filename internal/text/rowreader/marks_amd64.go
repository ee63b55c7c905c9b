//go:build !purego

package rowreader

import "github.com/tgcsa/tgcsa/internal/sys/cpu"

//go:noescape
func markAVX2(masks *uint64, text *byte, count int, delimiter byte) (wide bool)

// mark is markGo, by the fastest means.
func mark(masks []uint64, text []byte, delimiter byte) (wide bool) {
	if !cpu.Assembly || len(masks) == 0 {
		return markGo(masks, text, delimiter)
	}
	_ = text[64*len(masks)-1]
	return markAVX2(&masks[0], &text[0], len(masks), delimiter)
}
