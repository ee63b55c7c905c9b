package request

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
	"github.com/tgcsa/tgcsa/tgcsa/motif"
)

// motifFields names a table's columns by the third contact: "ba" is b→a.
var motifFields = []Field{{"ab", NumberValue}, {"ba", NumberValue}, {"ac", NumberValue}, {"ca", NumberValue}, {"bc", NumberValue}, {"cb", NumberValue}}

func perVertexFields() []Field {
	fields := []Field{{"vertex", Vertex}}
	for i := range 36 {
		fields = append(fields, Field{fmt.Sprintf("m%d%d", 1+i/6, 1+i%6), NumberValue})
	}
	return fields
}

func (a *Answerer) motifs(ctx context.Context, r *Request, clock tgcsa.Clock) (int64, error) {
	delta, err := wholeTicksIn(r.delta.Value, clock)
	if err != nil {
		return 0, Usagef("--delta: %w", err)
	}
	selection, err := r.Select(a.Index)
	if err != nil {
		return 0, err
	}
	options := motif.Options{Memory: a.Memory, TempDir: a.TempDir, Progress: a.Progress}
	if r.perVertex {
		return a.motifsPerVertex(ctx, selection, delta, options)
	}
	table, err := motif.Count(ctx, selection, delta, options)
	if err != nil {
		return 0, err
	}
	return a.out.list(motifFields, len(table), func(row int) { a.out.motifCounts(0, &table[row]) })
}

func (a *Answerer) motifsPerVertex(ctx context.Context, selection *tgcsa.Selection, delta int64, options motif.Options) (int64, error) {
	return a.out.counted(perVertexFields(), func() error {
		return motif.PerVertex(ctx, selection, delta, options, func(v tgcsa.Vertex, table *motif.Table) error {
			if a.out.wantsNext() {
				a.out.vertex(0, v)
				for i := range table {
					a.out.motifCounts(1+6*i, &table[i])
				}
			}
			return a.out.countRow()
		})
	})
}

func (o *output) motifCounts(firstField int, counts *[6]motif.Number) {
	for i, n := range counts {
		if n.Hi == 0 && n.Lo <= math.MaxInt64 {
			o.value(firstField+i, column.Int(int64(n.Lo)))
		} else {
			o.value(firstField+i, column.BigDecimal(n.Big(), 0))
		}
	}
}

// wholeTicksIn returns how many ticks fit in a length of time, which need not be a multiple.
func wholeTicksIn(length string, clock tgcsa.Clock) (int64, error) {
	clock.Zone = "" // a length is not a date
	ticks, err := clock.ParseLength(length)
	if !errors.Is(err, tgcsa.ErrLength) {
		return ticks, err
	}
	asTick, tickErr := clock.WithTick(length)
	if tickErr != nil {
		return 0, err
	}
	ticks, _ = clock.Floor(asTick.Time(1))
	return ticks, nil
}
