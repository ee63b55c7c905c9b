package psi

import (
	"encoding/binary"
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// huffRLE samples Ψ at regular rows and Huffman-codes the steps between: a run
// of gaps of one, a rise, or a fall. A token names the kind of step and its
// size, exactly if small, and otherwise by its leading bits, with the rest
// following the code.
type huffRLE struct {
	symbolTable
	samples packed.Array
	offsets packed.Array // where each sample's codes start, in bits
	stream  []byte
	table   [1 << maxCodeLen]huffEntry
}

type huffEntry struct {
	size          uint32 // before its extra bits
	length, extra uint8
	kind          uint8
}

const (
	stepRun = iota
	stepRise
	stepFall
	stepKinds

	leadingBits   = 4
	tokensPerKind = (28 - leadingBits + 2) << (leadingBits - 1)
)

// sizeToken splits a size, below 2²⁸, like a float with leadingBits of precision.
func sizeToken(size uint32) (token int, extra uint) {
	extra = uint(max(bits.Len32(size)-leadingBits, 0))
	return int(extra)<<(leadingBits-1) + int(size>>extra), extra
}

func tokenSize(token int) (size uint32, extra uint) {
	extra = uint(max(token>>(leadingBits-1)-1, 0))
	return uint32(token-int(extra)<<(leadingBits-1)) << extra, extra
}

// eachStep describes the rows after the first of a block.
func eachStep(block []uint32, visit func(kind int, size uint32)) {
	for i := 1; i < len(block); i++ {
		switch previous := block[i-1]; {
		case block[i] == previous+1:
			run := i
			for i+1 < len(block) && block[i+1] == block[i]+1 {
				i++
			}
			visit(stepRun, uint32(i-run+1))
		case block[i] > previous:
			visit(stepRise, block[i]-previous)
		default:
			visit(stepFall, previous-block[i])
		}
	}
}

func appendHuffRLE(dst []byte, h header, values []uint32) []byte {
	block := func(from int) []uint32 { return values[from:min(from+1<<h.sampleShift, len(values))] }
	counts := make([]int, stepKinds*tokensPerKind)
	for from := 0; from < len(values); from += 1 << h.sampleShift {
		eachStep(block(from), func(kind int, size uint32) {
			token, _ := sizeToken(size)
			counts[kind*tokensPerKind+token]++
		})
	}
	lengths := codeLengths(counts)
	codes, _ := canonicalCodes(lengths)
	var samples []uint32
	var offsets []uint64
	var w packed.Writer
	for from := 0; from < len(values); from += 1 << h.sampleShift {
		samples, offsets = append(samples, values[from]), append(offsets, uint64(w.Len()))
		eachStep(block(from), func(kind int, size uint32) {
			token, extra := sizeToken(size)
			token += kind * tokensPerKind
			w.Write(uint64(codes[token]), uint(lengths[token]))
			w.Write(uint64(size&(1<<extra-1)), extra)
		})
	}
	dst = packed.AppendArray(packed.AppendArray(wire.AppendBytes(dst, lengths), samples), offsets)
	return wire.AppendBytes(dst, w.Finish())
}

func readHuffRLE(r *wire.Reader, symbols symbolTable) *huffRLE {
	lengths := r.Bytes()
	q := &huffRLE{symbolTable: symbols, samples: packed.ReadArray(r), offsets: packed.ReadArray(r), stream: r.Bytes()}
	blocks := (q.Len()-1)>>q.sampleShift + 1
	if !r.Check(len(lengths) == stepKinds*tokensPerKind && q.samples.Len() == blocks && q.offsets.Len() == blocks, "its blocks are miscounted") {
		return q
	}
	codes, ok := canonicalCodes(lengths)
	if !r.Check(ok, "its code lengths make no prefix code") {
		return q
	}
	for token, length := range lengths {
		size, extra := tokenSize(token % tokensPerKind)
		for i := int(codes[token]); length > 0 && i < len(q.table); i += 1 << length {
			q.table[i] = huffEntry{size, length, uint8(extra), uint8(token / tokensPerKind)}
		}
	}
	return q
}

// huffCursor is a position within a block.
type huffCursor struct {
	bit        uint64
	value, run uint32 // run is how many more rows follow with a gap of one
}

// advance moves the cursor on by some rows, within its block.
func (q *huffRLE) advance(c huffCursor, rows uint32) huffCursor {
	for rows > c.run {
		c.value, rows, c.run = c.value+c.run, rows-c.run, 0
		word := binary.LittleEndian.Uint64(q.stream[c.bit/8:]) >> (c.bit % 8)
		entry := q.table[word%(1<<maxCodeLen)]
		size := entry.size + uint32(word>>(entry.length&63))&(1<<(entry.extra&31)-1)
		c.bit += uint64(entry.length + entry.extra)
		switch entry.kind {
		case stepRise:
			c.value, rows = c.value+size, rows-1
		case stepFall:
			c.value, rows = c.value-size, rows-1
		default:
			c.run = max(size, 1) // never zero, so that damage cannot stall the loop
		}
	}
	c.value, c.run = c.value+rows, c.run-rows
	return c
}

func (q *huffRLE) seek(row uint32) huffCursor {
	block := int(row >> q.sampleShift)
	return q.advance(huffCursor{bit: q.offsets.Get(block), value: uint32(q.samples.Get(block))}, row&(1<<q.sampleShift-1))
}

// step moves a cursor from the row before to this one.
func (q *huffRLE) step(c huffCursor, row uint32) huffCursor {
	if row&(1<<q.sampleShift-1) == 0 {
		return q.seek(row)
	}
	return q.advance(c, 1)
}

func (q *huffRLE) Get(row uint32) uint32 { return q.seek(row).value }

func (q *huffRLE) Map(rows []uint32) {
	var c huffCursor
	at := uint32(MaxRows)
	for i, row := range rows {
		// Sorted rows often share a block, and need not start it again.
		if row >= at && row>>q.sampleShift == at>>q.sampleShift {
			c = q.advance(c, row-at)
		} else {
			c = q.seek(row)
		}
		rows[i], at = c.value, row
	}
}

func (q *huffRLE) Decode(dst []uint32, from uint32) {
	var c huffCursor
	for i := range dst {
		if i == 0 {
			c = q.seek(from)
		} else {
			c = q.step(c, from+uint32(i))
		}
		dst[i] = c.value
	}
}

func (q *huffRLE) Search(lo, hi, value uint32) uint32 {
	if lo >= hi {
		return hi
	}
	block := q.samples.Search(int(lo>>q.sampleShift)+1, int((hi-1)>>q.sampleShift)+1, uint64(value)) - 1
	lo = max(lo, uint32(block)<<q.sampleShift)
	for c := q.seek(lo); c.value < value; c = q.step(c, lo) {
		lo++
		if lo >= hi {
			return hi
		}
	}
	return lo
}
