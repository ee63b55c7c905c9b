package wavelet

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// OpenMatrix reads what [AppendMatrix] wrote, and keeps data. It checks every
// level, so an opened matrix is consistent.
func OpenMatrix(data []byte) (*Matrix, error) {
	m, err := ViewMatrix(data)
	if err != nil {
		return nil, err
	}
	if err := m.Verify(); err != nil {
		return nil, err
	}
	return m, nil
}

// ViewMatrix is [OpenMatrix] without the pass of [Matrix.Verify]: unless the levels
// are [RRR] it reads only headers. Keep a checksum, as bad bytes may then cause a
// wrong answer or an index-out-of-range panic.
func ViewMatrix(data []byte) (*Matrix, error) {
	r := wire.NewReader("wavelet matrix", data)
	n, kind := r.Int(MaxLen), Bitmaps(r.Int(int(Joined)))
	m := &Matrix{n: n, varying: r.Uint64(), shared: r.Uint64()}
	r.Check(m.varying&m.shared == 0, "a bit is both shared and varying")
	m.levels = make([]level, 0, bits.OnesCount64(m.varying))
	for rest := m.varying; rest != 0; {
		shift := uint(bits.Len64(rest) - 1)
		m.levels, rest = append(m.levels, level{shift: shift}), rest&^(1<<shift)
	}
	if kind == Joined {
		m.readJoined(r)
	} else {
		m.readSeparate(r, kind)
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *Matrix) readSeparate(r *wire.Reader, kind Bitmaps) {
	for d := range m.levels {
		l := &m.levels[d]
		var stored interface {
			Len() int
			Ones() int
		}
		if kind == RRR {
			l.rrr = wire.Nested(r, bitmap.OpenRRR)
			stored = l.rrr
		} else {
			l.plain = wire.Nested(r, bitmap.ViewPlain)
			stored = l.plain
		}
		if r.Err() != nil || !r.Check(stored.Len() == m.n, "a level has the wrong length") {
			return
		}
		l.zeros = m.n - stored.Ones()
		if l.plain != nil {
			l.words, m.bitmaps = l.plain.Words(), append(m.bitmaps, l.plain)
		}
	}
}

func (m *Matrix) readJoined(r *wire.Reader) {
	stride, before := (m.n+63)/64, 0
	for d := range m.levels {
		l, ones := &m.levels[d], r.Int(m.n)
		l.start, l.before, l.zeros = d*stride*64, before, m.n-ones
		before += ones
	}
	joined := wire.Nested(r, bitmap.ViewPlain)
	if r.Err() != nil || !r.Check(joined.Len() == len(m.levels)*stride*64, "the levels have the wrong length") {
		return
	}
	for d := range m.levels {
		m.levels[d].plain, m.levels[d].words = joined, joined.Words()[d*stride:][:stride]
	}
	m.bitmaps = []*bitmap.Plain{joined}
}

// Verify checks the levels against their directories, in one pass.
func (m *Matrix) Verify() error {
	for _, stored := range m.bitmaps {
		if err := stored.Verify(); err != nil {
			return err
		}
	}
	for d := range m.levels {
		l := &m.levels[d]
		if l.rank(0) != 0 || l.rank(m.n) != m.n-l.zeros {
			return wire.Damaged("wavelet matrix: the ones of a level are miscounted")
		}
	}
	return nil
}

// OpenPairs is [OpenMatrix] for what [AppendPairs] wrote.
func OpenPairs(data []byte) (*Pairs, error) { return asPairs(OpenMatrix(data)) }

// ViewPairs is [ViewMatrix] for what [AppendPairs] wrote.
func ViewPairs(data []byte) (*Pairs, error) { return asPairs(ViewMatrix(data)) }

func asPairs(codes *Matrix, err error) (*Pairs, error) {
	if err != nil {
		return nil, err
	}
	return &Pairs{*codes}, nil
}

// Verify is [Matrix.Verify].
func (p *Pairs) Verify() error { return p.codes.Verify() }
