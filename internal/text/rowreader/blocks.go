package rowreader

import (
	"bytes"
	"io"
	"slices"
)

// Blocks cuts what a [Text] has not yet read into pieces that end at line ends,
// so that forks of the Text can read them side by side.
type Blocks struct {
	in    io.Reader
	carry []byte
	err   error
}

// Exhausted reports whether all that is left of the text is in memory.
func (t *Text) Exhausted() bool { return t.err != nil }

// Divert gives the rest of the text away. Whenever t needs some after all, it
// calls more, which must return the next block that was not passed to [Text.Skip].
func (t *Text) Divert(more func() ([]byte, error)) *Blocks {
	blocks := &Blocks{in: t.in, carry: bytes.Clone(t.buffer[t.at:]), err: t.err}
	t.buffer, t.at, t.err, t.more = t.buffer[:0], 0, nil, more
	t.fills++
	return blocks
}

// Next returns the next block, of about that size, in the memory of an old one. A
// block without a line feed ends anywhere. An error comes alone, after the last.
func (b *Blocks) Next(old []byte, size int) ([]byte, error) {
	block := append(slices.Grow(old[:0], size), b.carry...)
	for len(block) < size && b.err == nil {
		var n int
		n, b.err = b.in.Read(block[len(block):size])
		block = block[:len(block)+n]
	}
	if len(block) == 0 {
		return block, b.err
	}
	end := bytes.LastIndexByte(block[:min(size, len(block))], '\n') + 1
	if end == 0 {
		end = len(block)
	}
	b.carry = append(b.carry[:0], block[end:]...)
	return block[:end], nil
}

// BetweenBlocks reports whether a diverted text has read all that it was given.
func (t *Text) BetweenBlocks() bool { return t.at == len(t.buffer) && t.err == nil }

// Skip counts the lines of a block that a fork has read.
func (t *Text) Skip(lines int64) { t.number += lines }

// Fetch takes the next block now.
func (t *Text) Fetch() { t.fill() }

// Line is the number of the last line that was read.
func (t *Text) Line() int64 { return t.number }

// Charset is what some text has shown of its encoding. It can be compared.
type Charset struct{ shown charset }

// Charset returns what the text so far has shown.
func (t *Text) Charset() Charset { return Charset{t.charset} }

// Fork returns a Text that cuts cells as t does, and has no lines until [Text.Reset].
func (t *Text) Fork() *Text {
	var zeek *zeekLog
	if t.zeek != nil {
		zeek = new(*t.zeek)
	}
	return &Text{lines: &lines{}, splitter: splitter{cutting: t.splitter.cutting}, zeek: zeek}
}

// Reset makes a fork read one block, whose first line gets the number 1. It
// reports whether the block ends with a whole line.
func (t *Text) Reset(block []byte, c Charset) bool {
	*t.lines = lines{buffer: block, err: io.EOF, fills: t.fills + 1}
	t.charset = c.shown
	return bytes.HasSuffix(block, []byte("\n"))
}
