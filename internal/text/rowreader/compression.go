package rowreader

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
)

// maxZstdWindow is the most that zstd writes, with --long=31.
const maxZstdWindow = 2 << 30

// unpack undoes a compression. Packed is false for a kind that is none.
func unpack(what kind, stream io.Reader) (_ io.ReadCloser, packed bool, err error) {
	if !slices.Contains([]kind{kindGzip, kindBzip2, kindXZ, kindLZ4, kindZstd}, what) {
		return nil, false, nil
	}
	in := bufio.NewReaderSize(stream, 64<<10)
	var out io.Reader
	switch what {
	case kindGzip:
		out, err = newGzipMembers(in)
	case kindBzip2:
		out = &zeroPadded{out: bzip2.NewReader(in), in: in, noMember: bzip2.StructuralError("bad magic value in continuation file")}
	case kindXZ:
		out, err = newXZStreams(stream)
	case kindLZ4:
		out = lz4.NewReader(in)
	case kindZstd:
		decoder, err := newZstdDecoder(in)
		if err != nil {
			return nil, true, err
		}
		return readCloser{&zeroPadded{out: decoder, in: in, noMember: zstd.ErrMagicMismatch}, decoder.IOReadCloser()}, true, nil
	}
	return io.NopCloser(out), true, err
}

// newZstdDecoder starts no goroutine.
func newZstdDecoder(in io.Reader) (*zstd.Decoder, error) {
	return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
}

type readCloser struct {
	io.Reader
	io.Closer
}

// zeroPadded ends a stream whose decoder looked for a further member, and found
// only the zeros with which tar and block devices fill up their last block.
type zeroPadded struct {
	out      io.Reader
	in       *bufio.Reader
	noMember error
	ended    bool
}

func (z *zeroPadded) Read(p []byte) (int, error) {
	if z.ended {
		return 0, io.EOF
	}
	n, err := z.out.Read(p)
	if errors.Is(err, z.noMember) && errors.Is(skipZeros(z.in), io.EOF) {
		z.ended = true
		return n, io.EOF
	}
	return n, err
}

// xzStreams checks that the data ends with a footer, as the decoder takes a file that is cut between blocks for whole.
type xzStreams struct {
	out  io.Reader
	tail *tail
}

func newXZStreams(stream io.Reader) (io.Reader, error) {
	t := &tail{in: stream}
	out, err := xz.NewReader(bufio.NewReaderSize(t, 64<<10))
	return xzStreams{out, t}, err
}

func (x xzStreams) Read(p []byte) (int, error) {
	n, err := x.out.Read(p)
	if errors.Is(err, io.EOF) && string(x.tail.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// tail keeps the last bytes of a stream, before any zeros that pad it.
type tail struct {
	in   io.Reader
	last [2]byte
}

func (t *tail) Read(p []byte) (int, error) {
	n, err := t.in.Read(p)
	filled := bytes.TrimRight(p[:n], "\x00")
	for _, c := range filled[max(0, len(filled)-len(t.last)):] {
		t.last = [2]byte{t.last[1], c}
	}
	return n, err
}

// gzipMembers reads joined gzip files, and passes over the zeros that pad them.
type gzipMembers struct {
	in     *bufio.Reader
	member *gzip.Reader
}

func newGzipMembers(in *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(in)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return gzipMembers{in, member}, nil
}

func (g gzipMembers) Read(p []byte) (int, error) {
	for {
		n, err := g.member.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		if n > 0 {
			return n, nil
		}
		if err := skipZeros(g.in); err != nil {
			return 0, err
		}
		if err := g.member.Reset(g.in); err != nil {
			return 0, noEOF(err)
		}
		g.member.Multistream(false)
	}
}

// skipZeros returns io.EOF if nothing else is left.
func skipZeros(in *bufio.Reader) error {
	for {
		c, err := in.ReadByte()
		if err != nil {
			return err
		}
		if c != 0 {
			return in.UnreadByte()
		}
	}
}

// noEOF is for places where the data must go on.
func noEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
