package edgelist

import (
	"fmt"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// parcel is rows of one file and one clock, on their way to the builder.
type parcel struct {
	from      *input
	clock     tgcsa.Clock
	endIsLast bool
	rows      *tgcsa.Rows
	lines     []int64
	bytes     int

	// A time within the limit is whole × scale + nanos / grain ticks.
	scale, limit int64
	grain        uint32
}

func (p *parcel) start(from *input, clock tgcsa.Clock, endIsLast bool) {
	p.empty()
	p.from, p.clock, p.endIsLast = from, clock, endIsLast
	p.scale = int64(math.Pow10(clock.Decimals))
	p.limit, p.grain = math.MaxInt64/p.scale, uint32(1e9/p.scale)
	if clock.Step > 1 {
		p.limit = 0
	}
}

func (p *parcel) empty() {
	p.rows.Reset()
	p.lines, p.bytes = p.lines[:0], 0
}

// tick is [tgcsa.Clock.Floor], spared its divisions. The clock suits the time, unless it does not fit.
func (p *parcel) tick(at tgcsa.Time) (tick int64, fits bool) {
	if uint64(at.Whole) >= uint64(p.limit) {
		return p.clock.Floor(at)
	}
	tick = at.Whole * p.scale
	if at.Nanos != 0 {
		tick += int64(uint32(at.Nanos) / p.grain)
	}
	return tick, true
}

func (p *parcel) pack(row *Row, line int64) error {
	from, to, fits := row.Start.Whole, row.End.Whole, true
	if p.limit != math.MaxInt64 { // or else a tick is a unit
		from, fits = p.tick(row.Start)
		if fits && !row.Point && !row.Open {
			to, fits = p.tick(row.End)
		}
	}
	if row.Open {
		to = tgcsa.Forever
	}
	switch {
	case !fits:
		return p.at(line, p.overflow(row))
	case row.Remove:
		p.rows.Close(row.Source, row.Target, from)
	case row.Point:
		p.rows.AddPoint(row.Source, row.Target, from, row.Values...)
	default:
		p.rows.Add(row.Source, row.Target, from, to, row.Values...)
	}
	p.lines = append(p.lines, line)
	return nil
}

func (p *parcel) overflow(row *Row) error {
	advice := "round the times to fewer decimals"
	_, startFits := p.tick(row.Start)
	if startFits {
		advice = fmt.Sprintf("if this end means never, give --open-from %s; or else %s", openFromAdvice(row.End, p.clock), advice)
	}
	return fmt.Errorf("the time does not fit 64 bits in ticks of %s, which the finest time so far calls for: %s", p.clock, advice)
}

func (p *parcel) at(line int64, err error) error {
	return fmt.Errorf("%s: %w", p.from.place(line, roles), err)
}
