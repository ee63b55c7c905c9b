package container

import (
	"encoding/binary"
	"hash/crc32"
	"sync"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// blockSize is what one checksum covers. Blocks are counted from the start of the
// file, so that they agree with pages, and a part's first and last may be short.
const blockSize = 16 << 10

// sumsEnd is where the checksums that follow a part end.
func (p Part) sumsEnd() int64 {
	if p.at.length == 0 {
		return p.at.offset
	}
	blocks := (p.at.end()-1)/blockSize - p.at.offset/blockSize + 1
	return p.at.end() + (4*blocks+7)&^7
}

// blockSums works out the checksums of a part as it is written.
type blockSums struct {
	next int64
	sums []uint32
}

func (b *blockSums) add(data []byte) {
	for len(data) > 0 {
		if b.sums == nil || b.next%blockSize == 0 {
			b.sums = append(b.sums, 0)
		}
		n, last := min(int64(len(data)), blockSize-b.next%blockSize), &b.sums[len(b.sums)-1]
		*last, data, b.next = crc32.Update(*last, castagnoli, data[:n]), data[n:], b.next+n
	}
}

func (b *blockSums) encode() []byte { return wire.AppendArray(nil, b.sums)[8:] }

// readSize keeps a run of blocks in the cache between reading and checking it.
const readSize = 16 * blockSize

var readBuffers = sync.Pool{New: func() any { return new([readSize]byte) }}

// check holds the blocks of a part that lie in [from, to) to their checksums, and
// passes their bytes to visit, unless that is nil. The checksums have none of their
// own, as a changed one fails just as a changed block does.
func (f *File) check(p Part, from, to int64, visit func([]byte) error) error {
	if f.Version() == 1 {
		return f.checkWhole(p, visit)
	}
	buffer := readBuffers.Get().(*[readSize]byte)
	defer readBuffers.Put(buffer)
	from, to = max(from, p.at.offset), min(to, p.at.end())
	for from < to {
		var stored [4*readSize/blockSize + 4]byte
		data, found := buffer[:min(to-from, readSize-from%blockSize)], blockSums{next: from}
		if err := f.copyOut(data, from); err != nil {
			return err
		}
		found.add(data)
		sumsAt := p.at.end() + 4*(from/blockSize-p.at.offset/blockSize)
		if found.next == p.at.end() && sumsAt+4*int64(len(found.sums)) < p.sumsEnd() {
			found.sums = append(found.sums, 0) // the padding, which no other check covers
		}
		if err := f.copyOut(stored[:4*len(found.sums)], sumsAt); err != nil {
			return err
		}
		for i, sum := range found.sums {
			if sum != binary.LittleEndian.Uint32(stored[4*i:]) {
				return f.Wrap(wire.Damaged("the block at offset %d fails its checksum", max(from, (from/blockSize+int64(i))*blockSize)))
			}
		}
		if visit != nil {
			if err := visit(data); err != nil {
				return err
			}
		}
		from += int64(len(data))
	}
	return nil
}

// checkWhole is check for format 1.
func (f *File) checkWhole(p Part, visit func([]byte) error) error {
	data, ok := checked(f.data, p.at)
	if !ok {
		return f.Wrap(wire.Damaged("the %d bytes from offset %d fail their checksum", p.at.length, p.at.offset))
	}
	if visit == nil {
		return nil
	}
	return visit(data)
}

// checkPrefix checks all bytes before the catalog, in force or not.
func (f *File) checkPrefix() error {
	if f.Version() == 1 {
		return nil
	}
	buffer := readBuffers.Get().(*[readSize]byte)
	defer readBuffers.Put(buffer)
	sum, end := uint32(0), f.header.root().catalog.offset
	for at := int64(headerSize); at < end; at += readSize {
		data := buffer[:min(end-at, readSize)]
		if err := f.copyOut(data, at); err != nil {
			return err
		}
		sum = crc32.Update(sum, castagnoli, data)
	}
	if sum != f.prefixSum {
		return f.Wrap(wire.Damaged("bytes that it no longer uses have changed; the data are whole, and compaction mends it"))
	}
	return nil
}
