package journey

import (
	"errors"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// lists reads the links of one vertex at a time, until a sweep would be the better buy.
type lists struct {
	*search
	budget   float64 // what may still be spent
	passages []passage
	links    []link
}

// Rough costs, in units of sweeping one kept contact.
const (
	listCost       = 1000
	listedCost     = 50 // for each contact on a list
	decodedCost    = 6  // for each contact that a sweep has to decode
	sweepStartCost = 50_000
)

// listShare is the part of a sweep's cost that may go into lists first, and so
// the most that is wasted on them. Tests change it.
var listShare = 1.0 / 8

var errOverBudget = errors.New("a sweep is cheaper")

func (s *search) newLists() *lists {
	if s.ix.Layout() == "chrono" && (s.backward || s.ix.Undirected()) {
		return &lists{search: s} // each list would take a pass over all contacts
	}
	begin, end := s.ix.Lifetime()
	if s.backward {
		begin, end = ^end, ^begin
	}
	covered := max(float64(min(end, s.to))-float64(max(begin, s.from)), 0) / max(float64(end)-float64(begin), 1)
	contacts := covered * float64(s.ix.Len())
	if s.selection.Filtered() || !s.shelf.stocked(s.backward) {
		contacts *= decodedCost
	}
	return &lists{search: s, budget: listShare * (sweepStartCost + contacts + float64(s.vertices))}
}

// leaving returns the links out of u from ready on, which are valid until the
// next call, or reports that they cost too much.
func (l *lists) leaving(u tgcsa.Vertex, ready int64) (links []link, affordable bool, err error) {
	first, last, ok := l.usable(ready)
	if !ok {
		return nil, true, l.ctx.Err()
	}
	l.budget -= listCost
	if l.budget < 0 {
		return nil, false, l.ctx.Err()
	}
	err = l.read(u, first, last)
	if errors.Is(err, errOverBudget) {
		return nil, false, nil
	}
	l.links = l.links[:0]
	for _, p := range l.passages {
		if p.from != u {
			p.from, p.to = p.to, p.from
		}
		way, ok := l.link(p, ready)
		if ok {
			l.links = append(l.links, way)
		}
	}
	return l.links, true, err
}

func (l *lists) read(u tgcsa.Vertex, first, last int64) error {
	l.passages = l.passages[:0]
	active, err := l.activeIn(first, last)
	if err != nil {
		return err
	}
	source, target := u, tgcsa.AnyVertex
	if l.backward {
		source, target = target, source
	}
	return active.Between(source, target).Scan(l.ctx, l.scanOptions(tgcsa.AnyOrder), func(b *tgcsa.Batch) error {
		l.budget -= listedCost * float64(b.Len)
		if l.budget < 0 {
			return errOverBudget
		}
		l.passages = l.appendPassages(l.passages, b)
		return nil
	})
}

// activeIn selects the contacts whose passages are active at some tick from first to last.
func (s *search) activeIn(first, last int64) (*tgcsa.Selection, error) {
	if s.backward {
		first, last = ^last, ^first
	}
	if first == last {
		return s.selection.Within(tgcsa.At(first))
	}
	return s.selection.Within(tgcsa.During(first, min(last, tgcsa.Forever-1)+1))
}

func (s *search) scanOptions(order tgcsa.Order) tgcsa.ScanOptions {
	fields := tgcsa.Sources | tgcsa.Targets | tgcsa.Starts
	if !s.brief {
		fields |= tgcsa.Ends
	}
	return tgcsa.ScanOptions{Fields: fields, Order: order}
}

func (s *search) appendPassages(dst []passage, b *tgcsa.Batch) []passage {
	for i, start := range b.Start[:b.Len] {
		last := start
		switch {
		case s.brief:
		case b.End[i] == tgcsa.Forever:
			last = math.MaxInt64
		default:
			last = b.End[i] - 1
		}
		if s.backward {
			dst = append(dst, passage{b.Target[i], b.Source[i], ^last, ^start})
		} else {
			dst = append(dst, passage{b.Source[i], b.Target[i], start, last})
		}
	}
	return dst
}
