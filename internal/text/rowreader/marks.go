package rowreader

import "encoding/binary"

// markGo sets a bit of masks for each byte of text that is the delimiter, a quote
// or a control character, and reports whether any byte is outside ASCII. The text
// has 64 bytes for each mask.
func markGo(masks []uint64, text []byte, delimiter byte) (wide bool) {
	const ones, low, high = 0x0101010101010101, 0x7F7F7F7F7F7F7F7F, 0x8080808080808080
	delimiters := ones * uint64(delimiter)
	var all uint64
	for i := range masks {
		var mask uint64
		for part := (*[64]byte)(text[64*i:])[:]; len(part) > 0; part = part[8:] {
			word := binary.LittleEndian.Uint64(part)
			seven := word & low
			// Each sum carries into a byte's top bit unless the byte is a mark.
			others := ((seven^delimiters)+low)&((seven^(ones*'"'))+low)&(seven+ones*(0x80-' ')) | word
			mask = mask>>8 | (^others&high)*0x0002040810204081&(0xFF<<56)
			all |= word
		}
		masks[i] = mask
	}
	return all&high != 0
}
