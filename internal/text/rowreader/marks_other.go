//go:build !amd64 || purego

package rowreader

func mark(masks []uint64, text []byte, delimiter byte) (wide bool) {
	return markGo(masks, text, delimiter)
}
