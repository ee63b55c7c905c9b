// Package container is the checksummed file that every kind of tgcsa data lives
// in. It knows parts, which are byte strings with a type and a short
// description, and nothing of what they mean.
//
//	0       preamble: magic, version, kind
//	32      root ───────────────────────────────────────────┐
//	512     twin root                                       ▼
//	544     part, part, ..., catalog, part, ..., catalog
//	        └──── first commit ────┘  └──── append ────┘
//
// A commit only adds bytes and then points the roots at its catalog, so readers
// keep their view and a crash leaves the old state or the new. That catalog lists
// all parts that are in force, old and new, so opening reads nothing else. A part
// has a checksum for each of its blocks, and guard.go has each checked before it is
// first read. docs/format.md gives every byte.
package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Version is the format that this release writes, and the newest that it reads.
const Version = 2

// Errors for files that cannot be read. Damage is wire.ErrDamaged.
var (
	ErrForeign   = errors.New("not a tgcsa file")
	ErrTooNew    = errors.New("the file is too new for this release of tgcsa")
	ErrWrongKind = errors.New("wrong kind of tgcsa file")
)

// Kind says what a file holds.
type Kind uint32

// The kinds of file. AnyKind is an argument of Open only.
const (
	AnyKind Kind = iota
	Index
	Live
	Archive
	Weights
)

func (k Kind) String() string {
	return [...]string{"any", "index", "live", "archive", "weights"}[k]
}

func (k Kind) noun() string {
	return [...]string{"", "an index", "a live graph", "an archive", "a weights file"}[k]
}

const (
	// Magic starts every file. Its high first byte and line ends show a transfer in text mode.
	Magic        = "\x89TGCSA\r\n"
	preambleSize = 20
	rootSize     = 32
	headerSize   = 512 + rootSize
)

// The roots lie in different disk sectors, so that one torn write spares the other.
var rootOffsets = [2]int{32, 512}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func appendChecksum(b []byte) []byte {
	return binary.LittleEndian.AppendUint32(b, crc32.Checksum(b, castagnoli))
}

func checksumHolds(b []byte) bool {
	body := len(b) - 4
	return crc32.Checksum(b[:body], castagnoli) == binary.LittleEndian.Uint32(b[body:])
}

// extent is a range of the file. The sum, where it has one, covers its padding too.
type extent struct {
	offset, length int64
	sum            uint32
}

func (e extent) end() int64 { return e.offset + e.length + -e.length&7 }

func (e extent) within(size int64) bool {
	return e.offset >= headerSize && e.offset <= size && e.offset%8 == 0 && e.length >= 0 && e.length <= size && e.end() <= size
}

// root names the newest catalog.
type root struct {
	generation uint64 // 0 for a root that failed its checksum
	catalog    extent
}

func (r root) encode() []byte {
	b := wire.AppendInts(wire.AppendUint64(nil, r.generation), r.catalog.offset, r.catalog.length)
	return appendChecksum(binary.LittleEndian.AppendUint32(b, r.catalog.sum))
}

func decodeRoot(b []byte) root {
	if !checksumHolds(b) {
		return root{}
	}
	r := wire.NewReader("root", b)
	return root{r.Uint64(), extent{r.Int64(), r.Int64(), binary.LittleEndian.Uint32(b[24:])}}
}

// header is the fixed start of a file.
type header struct {
	version uint32
	kind    Kind
	roots   [2]root
}

// newest is the position of the root in force.
func (h header) newest() int {
	if h.roots[1].generation > h.roots[0].generation {
		return 1
	}
	return 0
}

func (h header) root() root { return h.roots[h.newest()] }

func (h header) encode() []byte {
	b := make([]byte, headerSize)
	copy(b, appendChecksum(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32([]byte(Magic), h.version), uint32(h.kind))))
	for i, at := range rootOffsets {
		copy(b[at:], h.roots[i].encode())
	}
	return b
}

// decodeHeader reads the first headerSize bytes of a file, or as many as it has.
func decodeHeader(b []byte, want Kind) (header, error) {
	if len(b) == 0 {
		return header{}, fmt.Errorf("%w: it is empty", ErrForeign)
	}
	if n := min(len(b), len(Magic)); string(b[:n]) != Magic[:n] {
		if len(b) >= preambleSize && checksumHolds(append([]byte(Magic), b[len(Magic):preambleSize]...)) {
			return header{}, wire.Damaged("its magic number has changed")
		}
		return header{}, ErrForeign
	}
	if len(b) >= preambleSize {
		if !checksumHolds(b[:preambleSize]) {
			return header{}, wire.Damaged("the header fails its checksum")
		}
		if version := binary.LittleEndian.Uint32(b[8:]); version > Version {
			return header{}, fmt.Errorf("%w: its format is version %d and this release reads up to %d; upgrade tgcsa", ErrTooNew, version, Version)
		}
	}
	if len(b) < headerSize {
		return header{}, wire.Damaged("it is cut short, inside its header")
	}
	h := header{version: binary.LittleEndian.Uint32(b[8:]), kind: Kind(binary.LittleEndian.Uint32(b[12:]))}
	if h.kind > Weights {
		return header{}, fmt.Errorf("%w: it holds an unknown kind of data; upgrade tgcsa", ErrTooNew)
	}
	expected := h.encode()
	for i, at := range rootOffsets {
		h.roots[i] = decodeRoot(b[at : at+rootSize])
		copy(expected[at:], b[at:at+rootSize])
	}
	switch {
	case h.kind == AnyKind || h.version == 0 || !bytes.Equal(expected, b[:headerSize]):
		return header{}, wire.Damaged("the header holds stray bytes")
	case h.root().generation == 0:
		return header{}, wire.Damaged("both roots fail their checksums")
	case want != AnyKind && h.kind != want:
		return header{}, fmt.Errorf("%w: it is %s, not %s", ErrWrongKind, h.kind.noun(), want.noun())
	}
	return h, nil
}
