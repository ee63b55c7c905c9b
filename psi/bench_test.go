package psi

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// byteLoop is ΨVB as the paper reads it: code after code from the last sample.
// Its samples are unpacked, which only makes it faster.
type byteLoop struct {
	marks, ranks     []uint32 // for each 32 rows: its samples, and the samples before
	samples, offsets []uint32
	codes            []byte
}

func newByteLoop(raw RawQuarter) *byteLoop {
	q := &byteLoop{}
	for row, value := range raw.Psi {
		if row%groupRows == 0 {
			q.marks, q.ranks = append(q.marks, 0), append(q.ranks, uint32(len(q.samples)))
		}
		if row%groupRows == 0 || raw.Firsts.Test(uint(row)) {
			q.marks[row/groupRows] |= 1 << (row % groupRows)
			q.samples, q.offsets = append(q.samples, value), append(q.offsets, uint32(len(q.codes)))
		} else {
			q.codes = binary.AppendUvarint(q.codes, uint64(value-raw.Psi[row-1]))
		}
	}
	return q
}

func (q *byteLoop) get(row uint32) uint32 {
	before := q.marks[row/groupRows] << (31 - row%groupRows)
	sample := q.ranks[row/groupRows] + uint32(bits.OnesCount32(before)) - 1
	value, at := q.samples[sample], q.offsets[sample]
	for range bits.LeadingZeros32(before) {
		for shift := 0; ; shift += 7 {
			code := q.codes[at]
			value, at = value+uint32(code&0x7f)<<(shift&31), at+1
			if code < 0x80 {
				break
			}
		}
	}
	return value
}

func benchmarkQuarter(n int) (raw RawQuarter, rows []uint32) {
	random := rand.New(rand.NewPCG(1, 1))
	preceding := make([]uint32, n)
	for i := range preceding {
		preceding[i] = random.Uint32N(10_000)
	}
	for range 1 << 16 {
		rows = append(rows, random.Uint32N(uint32(n)))
	}
	return quarterOf(preceding, 10_000), rows
}

// BenchmarkRandomAccess times three ways to read the same random rows, in turn,
// and reports how many times as fast as the byte loop the other two are.
func BenchmarkRandomAccess(b *testing.B) {
	for _, n := range []int{1 << 20, 1 << 26} {
		b.Run(fmt.Sprint(n, "rows"), func(b *testing.B) {
			raw, rows := benchmarkQuarter(n)
			loop := newByteLoop(raw)
			q, _ := encode(b, raw, VB, 0)
			want, got := make([]uint32, len(rows)), make([]uint32, len(rows))
			cpu.EachPath(func(path string) {
				b.Run(path, func(b *testing.B) {
					var spent [3]time.Duration
					for b.Loop() {
						for way, read := range []func(){
							func() {
								for i, row := range rows {
									want[i] = loop.get(row)
								}
							},
							func() {
								for i, row := range rows {
									got[i] = q.Get(row)
								}
							},
							func() { q.Map(got[:copy(got, rows)]) },
						} {
							began := time.Now()
							read()
							spent[way] += time.Since(began)
						}
					}
					require.Equal(b, want, got)
					for way, name := range []string{"byteloop", "single", "batched"} {
						b.ReportMetric(float64(spent[way])/float64(b.N*len(rows)), name+"-ns")
					}
					b.ReportMetric(float64(spent[0])/float64(spent[2]), "x-batched")
				})
			})
		})
	}
}

// BenchmarkKernels times each set of kernels in turn, and reports how many times as
// fast it is as the one before.
func BenchmarkKernels(b *testing.B) {
	raw, rows := benchmarkQuarter(1 << 20)
	q, _ := encode(b, raw, VB, 0)
	buffer := make([]uint32, len(rows))
	for _, op := range []struct {
		name string
		run  func()
	}{
		{"Decode", func() { q.Decode(buffer, 0) }},
		{"MapSymbols", func() { q.MapSymbols(buffer[:copy(buffer, rows)]) }},
	} {
		b.Run(op.name, func(b *testing.B) {
			spent := map[string]time.Duration{}
			for b.Loop() {
				cpu.EachPath(func(path string) {
					began := time.Now()
					op.run()
					spent[path] += time.Since(began)
				})
			}
			var before time.Duration
			cpu.EachPath(func(path string) {
				b.ReportMetric(float64(spent[path])/float64(b.N*len(rows)), path+"-ns/row")
				if before > 0 {
					b.ReportMetric(float64(before)/float64(spent[path]), "x-"+path)
				}
				before = spent[path]
			})
		})
	}
}

func BenchmarkEncodings(b *testing.B) {
	raw, rows := benchmarkQuarter(1 << 20)
	buffer := make([]uint32, len(rows))
	for _, encoding := range Encodings() {
		q, data := encode(b, raw, encoding, 0)
		for _, op := range []struct {
			name string
			run  func()
		}{
			{"Map", func() { q.Map(buffer[:copy(buffer, rows)]) }},
			{"Decode", func() { q.Decode(buffer, 0) }},
			{"Search", func() {
				for _, row := range rows {
					symbol := row % uint32(q.Symbols())
					q.Search(q.First(symbol), q.First(symbol+1), row)
				}
			}},
		} {
			b.Run(fmt.Sprint(encoding, "/", op.name), func(b *testing.B) {
				for b.Loop() {
					op.run()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(rows)), "ns/row")
				b.ReportMetric(float64(8*len(data))/float64(q.Len()), "bits/row")
			})
		}
	}
}
