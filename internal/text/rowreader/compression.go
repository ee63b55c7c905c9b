package rowreader

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
)

// maxZstdWindow is the most that zstd writes, with --long=31.
const maxZstdWindow = 2 << 30

// unpack undoes a compression. Packed is false for a kind that is none.
func unpack(kind kind, in io.Reader) (_ io.ReadCloser, packed bool, err error) {
	buffered := func() *bufio.Reader { return bufio.NewReaderSize(in, 64<<10) }
	var out io.Reader
	switch kind {
	case kindGzip:
		out, err = newGzipMembers(buffered())
	case kindBzip2:
		out = bzip2.NewReader(buffered())
	case kindXZ:
		out, err = xz.NewReader(buffered())
	case kindLZ4:
		out = lz4.NewReader(buffered())
	case kindZstd:
		decoder, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		if err != nil {
			return nil, true, err
		}
		return decoder.IOReadCloser(), true, nil
	default:
		return nil, false, nil
	}
	return io.NopCloser(out), true, err
}

// gzipMembers reads joined gzip files, and passes over the zeros with which tapes and block devices pad them.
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
