package container

import (
	"hash/crc32"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Part describes one stored byte string.
type Part struct {
	Type uint32 // its meaning is up to the kind of file
	Meta []byte // a short description, readable without touching the part
	at   extent
}

// Size is the length of the part's bytes.
func (p Part) Size() int64 { return p.at.length }

// encodeCatalog lists the parts of one commit, which lie end to end between the
// previous catalog and this one.
func encodeCatalog(previous extent, parts []Part) []byte {
	b := wire.AppendInts(nil, previous.offset, previous.length, int64(previous.sum))
	for _, p := range parts {
		b = wire.AppendUint64(wire.AppendInts(b, p.at.length), uint64(p.at.sum)<<32|uint64(p.Type))
		b = wire.AppendBytes(b, p.Meta)
	}
	return b
}

// checked returns the bytes of an extent whose checksum holds.
func checked(data []byte, e extent) ([]byte, bool) {
	size := int64(len(data))
	if e.offset < headerSize || e.offset > size || e.offset%8 != 0 || e.length < 0 || e.length > size || e.end() > size {
		return nil, false
	}
	return data[e.offset:][:e.length:e.length], crc32.Checksum(data[e.offset:e.end()], castagnoli) == e.sum
}

// readCatalogs follows the chain back from the newest catalog, and returns all
// parts in file order.
func readCatalogs(data []byte, catalog extent) ([]Part, error) {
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
			p := Part{uint32(sumAndType), r.Bytes(), extent{at, int64(length), uint32(sumAndType >> 32)}}
			all, at = append(all, p), p.at.end()
		}
		r.Check(at == catalog.offset, "its parts do not fill the file")
		if err := r.Done(); err != nil {
			return nil, err
		}
		slices.Reverse(all[first:])
		if catalog = previous; catalog == (extent{}) {
			slices.Reverse(all)
			return all, nil
		}
	}
}
