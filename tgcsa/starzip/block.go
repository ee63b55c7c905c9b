package starzip

import (
	"iter"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// blockSize is how much code is buffered before it becomes a block. Tests lower it.
var blockSize = 30 << 10

// A block is whole stars in the 0x1 code. That code spends whole bytes on a few
// common values, so a block is kept as a Zstandard frame, for its Huffman stage.
type block struct {
	frame []byte
	size  int // of the code
	stars int
}

// Neither constructor fails with these options.
var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithAllLitEntropyCompression(true),
			zstd.WithEncoderCRC(false), zstd.WithWindowSize(1<<17), zstd.WithEncoderConcurrency(1))
		return e
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true))
		return d
	})
)

func (b block) code() ([]byte, error) {
	code, err := decompressor().DecodeAll(b.frame, make([]byte, 0, b.size))
	if err != nil || len(code) != b.size {
		return nil, wire.Damaged("archive: a block cannot be unpacked")
	}
	return code, nil
}

// blockWriter buffers stars and turns them into blocks.
type blockWriter struct {
	blocks []block
	buffer []byte
	frame  []byte
	stars  int
}

func (w *blockWriter) add(core uint32, leaves []leaf) {
	w.buffer = appendStar(w.buffer, core, leaves)
	w.stars++
	if len(w.buffer) >= blockSize {
		w.flush()
	}
}

func (w *blockWriter) flush() {
	if w.stars > 0 {
		w.frame = compressor().EncodeAll(w.buffer, w.frame[:0])
		w.blocks = append(w.blocks, block{slices.Clone(w.frame), len(w.buffer), w.stars})
		w.buffer, w.stars = w.buffer[:0], 0
	}
}

// starsOf yields the core and leaves of each star in blocks that were checked
// or written here. The leaves are valid until the next star.
func starsOf(blocks []block, lastNode uint32) iter.Seq2[uint32, []leaf] {
	return func(yield func(uint32, []leaf) bool) {
		var leaves []leaf
		for _, b := range blocks {
			code, _ := b.code()
			for range b.stars {
				var core uint32
				var size int
				core, leaves, size = readStar(code, lastNode, leaves)
				if !yield(core, leaves) {
					return
				}
				code = code[size:]
			}
		}
	}
}
