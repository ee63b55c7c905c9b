package rowreader

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	// MaxLine is the most bytes in a line, or in a record that quotes its line ends.
	MaxLine    = 16 << 20
	bufferSize = 128 << 10
)

var errLongLine = fmt.Errorf("it is longer than the limit of %d MiB", MaxLine>>20)

// lines cuts a stream at LF, CRLF and CR.
type lines struct {
	in     io.Reader
	buffer []byte
	at     int                    // the first byte not yet taken
	number int64                  // of the last line taken
	err    error                  // why the stream has no more
	fills  int                    // how often the bytes have moved
	more   func() ([]byte, error) // if set, it stands in for the stream
}

// fill reads more. It keeps the bytes from at, but may move them.
func (l *lines) fill() {
	l.buffer = l.buffer[:copy(l.buffer, l.buffer[l.at:])]
	l.at = 0
	l.fills++
	if l.more != nil {
		var block []byte
		block, l.err = l.more()
		l.buffer = append(l.buffer, block...)
		return
	}
	if len(l.buffer) >= cap(l.buffer)/2 {
		l.buffer = slices.Grow(l.buffer, max(bufferSize, min(len(l.buffer), MaxLine-len(l.buffer))))
	}
	var n int
	n, l.err = io.ReadAtLeast(l.in, l.buffer[len(l.buffer):cap(l.buffer)], 1)
	l.buffer = l.buffer[:len(l.buffer)+n]
}

// peek returns the next size bytes or more, unless the stream ends first.
func (l *lines) peek(size int) []byte {
	for len(l.buffer)-l.at < size && l.err == nil {
		l.fill()
	}
	return l.buffer[l.at:]
}

// lineEnd returns the place of the first CR or LF in text, or -1. It looks a
// stretch at a time, so that a file with only one of them is not searched whole.
func lineEnd(text []byte) int {
	const stretch = 256
	for from := 0; from < len(text); from += stretch {
		part := text[from:min(from+stretch, len(text))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		cr := bytes.IndexByte(part, '\r')
		if cr >= 0 {
			end = cr
		}
		if end >= 0 {
			return from + end
		}
	}
	return -1
}

// extend finds the first line end at or after the offset from. It returns all
// the text before it, and the offset after it, and takes nothing.
func (l *lines) extend(from int) (text []byte, next int, err error) {
	for searched := from; ; l.fill() {
		text = l.buffer[l.at:]
		end := lineEnd(text[searched:])
		searched += end
		if end < 0 {
			searched = len(text)
		}
		switch {
		case searched > MaxLine:
			return nil, 0, errLongLine
		case end >= 0 && bytes.HasPrefix(text[searched:], []byte("\r\n")):
			return text[:searched], searched + 2, nil
		case end >= 0 && (text[searched] == '\n' || searched+1 < len(text) || l.err != nil):
			return text[:searched], searched + 1, nil
		case errors.Is(l.err, io.EOF) && len(text) > from:
			return text, len(text), nil
		case l.err != nil:
			return nil, 0, l.err
		}
	}
}

// next takes a line, which is valid until more is read.
func (l *lines) next() ([]byte, error) {
	line, next, err := l.extend(0)
	if err == nil {
		l.at, l.number = l.at+next, l.number+1
	} else if !errors.Is(err, io.EOF) {
		err = fmt.Errorf("line %d: %w", l.number+1, err)
	}
	return line, err
}
