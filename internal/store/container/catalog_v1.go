package container

import (
	"hash/crc32"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// In format 1 a part has one checksum, and a catalog lists only its own commit's
// parts, which lie end to end after the catalog that it links to.

// checked returns the bytes of an extent whose checksum holds.
func checked(data []byte, e extent) ([]byte, bool) {
	if !e.within(int64(len(data))) {
		return nil, false
	}
	return data[e.offset:][:e.length:e.length], crc32.Checksum(data[e.offset:e.end()], castagnoli) == e.sum
}

// readCatalogChain follows the chain back from the newest catalog, and returns all
// parts in file order.
func readCatalogChain(data []byte, catalog extent) ([]Part, error) {
	var all []Part
	for {
		b, ok := checked(data, catalog)
		if !ok {
			return nil, wire.Damaged("a catalog fails its checksum")
		}
		r := wire.NewReader("catalog", slices.Clone(b)) // descriptions outlive the mapping
		previous := extent{int64(r.Int(len(data))), int64(r.Int(len(data))), uint32(r.Int(math.MaxUint32))}
		at, first := int64(headerSize), len(all)
		all = slices.Grow(all, len(b)/64)
		if previous != (extent{}) {
			at = previous.end()
			r.Check(previous.offset < catalog.offset, "the chain does not lead back")
		}
		for r.Err() == nil && r.Remaining() > 0 && at <= catalog.offset {
			length, sumAndType := r.Int(len(data)), r.Uint64()
			p := Part{Type: uint32(sumAndType), Meta: r.Bytes(), at: extent{at, int64(length), uint32(sumAndType >> 32)}}
			all, at = append(all, p), p.at.end()
		}
		r.Check(at == catalog.offset, "its parts do not fill the file")
		if err := r.Done(); err != nil {
			return nil, err
		}
		slices.Reverse(all[first:])
		catalog = previous
		if catalog == (extent{}) {
			slices.Reverse(all)
			return all, nil
		}
	}
}
