package container

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Part describes one stored byte string.
type Part struct {
	Type     uint32 // its meaning is up to the kind of file, and never changes
	Optional bool   // a reader that does not know the type may skip the part
	Meta     []byte // a short description, readable without touching the part
	at       extent
}

// Size is the length of the part's bytes.
func (p Part) Size() int64 { return p.at.length }

// Unknown is for a part whose type a reader does not know. It returns nil if the
// reader may go on without it.
func (p Part) Unknown() error {
	if p.Optional {
		return nil
	}
	return fmt.Errorf("%w: it needs a part of type %d; upgrade tgcsa", ErrTooNew, p.Type)
}

// catalog lists the parts in force.
type catalog struct {
	parts []Part
	// prefixSum is the checksum of all between the header and the catalog, so that
	// Verify covers the bytes that are no longer in force too.
	prefixSum, sumThroughCatalog uint32
}

const optionalFlag = 1 << 32

func (c *catalog) encode() []byte {
	b := wire.AppendUint64(nil, uint64(c.prefixSum))
	for _, p := range c.parts {
		typeAndFlag := uint64(p.Type)
		if p.Optional {
			typeAndFlag |= optionalFlag
		}
		b = wire.AppendBytes(wire.AppendInts(wire.AppendUint64(b, typeAndFlag), p.at.offset, p.at.length), p.Meta)
	}
	return b
}

func decodeCatalog(encoded []byte, at extent) (catalog, error) {
	if crc32.Checksum(encoded, castagnoli) != at.sum {
		return catalog{}, wire.Damaged("its catalog fails its checksum")
	}
	r := wire.NewReader("catalog", encoded)
	c := catalog{prefixSum: uint32(r.Int(math.MaxUint32))}
	c.sumThroughCatalog = crc32.Update(c.prefixSum, castagnoli, encoded)
	for r.Err() == nil && r.Remaining() > 0 {
		typeAndFlag := r.Int(optionalFlag | math.MaxUint32)
		p := Part{Type: uint32(typeAndFlag), Optional: typeAndFlag >= optionalFlag, at: extent{offset: r.Int64(), length: r.Int64()}, Meta: r.Bytes()}
		r.Check(p.at.within(at.offset) && p.sumsEnd() <= at.offset, "a part lies outside the file")
		c.parts = append(c.parts, p)
	}
	filled := inFileOrder(c.parts)
	for i := 1; i < len(filled); i++ {
		r.Check(filled[i-1].sumsEnd() <= filled[i].at.offset, "two parts overlap")
	}
	return c, r.Done()
}

// inFileOrder returns the parts that have any bytes.
func inFileOrder(parts []Part) []Part {
	filled := slices.DeleteFunc(slices.Clone(parts), func(p Part) bool { return p.at.length == 0 })
	slices.SortFunc(filled, func(a, b Part) int { return cmp.Compare(a.at.offset, b.at.offset) })
	return filled
}

// SizeOf is the size of a new file whose parts have these lengths, and no descriptions.
func SizeOf(lengths ...int) int64 {
	var c catalog
	size := int64(headerSize)
	for _, length := range lengths {
		p := Part{at: extent{offset: size, length: int64(length)}}
		c.parts, size = append(c.parts, p), p.sumsEnd()
	}
	return size + int64(len(c.encode()))
}
