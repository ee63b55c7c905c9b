package psi

import (
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// plain is Ψ with no compression.
type plain struct {
	symbolTable
	values packed.Array
}

func appendPlain(dst []byte, values []uint32) []byte { return packed.AppendArray(dst, values) }

func readPlain(r *wire.Reader, symbols symbolTable) *plain {
	q := &plain{symbols, packed.ReadArray(r)}
	r.Check(q.values.Len() == q.Len(), "its rows are miscounted")
	return q
}

func (q *plain) Get(row uint32) uint32 { return uint32(q.values.Get(int(row))) }

func (q *plain) Map(rows []uint32) {
	for i, row := range rows {
		rows[i] = q.Get(row)
	}
}

func (q *plain) Decode(dst []uint32, from uint32) {
	for i := range dst {
		dst[i] = q.Get(from + uint32(i))
	}
}

func (q *plain) Search(lo, hi, value uint32) uint32 {
	return uint32(q.values.Search(int(lo), int(hi), uint64(value)))
}
