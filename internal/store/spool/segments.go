package spool

import (
	"context"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// LogSegment is the most contacts in a segment of a log among few vertices, and
// half the most for any other log. Tests lower it.
//
// In a long log of brief contacts, each vertex's rows grow with the history, and so
// do the cache misses of a query at an instant. Such a log is better off in small
// segments: an instant touches one or two, a query over all time still finds plenty
// in each, and trimming the oldest contacts leaves the others as they are.
var LogSegment = 1 << 21

const (
	logContactsPerVertex = 32
	// logSpanRatio is how many times as long as a long contact a segment's starts span.
	logSpanRatio = 16
)

// LogLimit is the most contacts in a segment, if the starts of LogSegment of them
// span so much, and few last longer than long.
func LogLimit(vertices int, span, long uint64) int {
	switch {
	case span/logSpanRatio < long:
		return layout.MaxContacts
	case vertices <= LogSegment/logContactsPerVertex:
		return LogSegment
	}
	return 2 * LogSegment
}

// ApartFrom is the fewest contacts among which a small share of open ones get
// segments of their own, so that closing them does not rebuild the rest. Tests lower it.
var ApartFrom = 1 << 16

// KeepsApart reports whether that is so for so many open contacts among all.
func KeepsApart(open, all int64) bool { return all >= int64(ApartFrom) && open > 0 && 8*open <= all }

// Segments empties the spool into tables of at most limit contacts, each for a
// span of starts, in time order. Those of open contacts may come last.
func (s *Spool) Segments(ctx context.Context, limit, vertices int, visit func(*Table) error) error {
	if err := s.Seal(); err != nil {
		return err
	}
	if !KeepsApart(s.open, s.Len()) {
		return s.segmentsByStart(ctx, limit, vertices, visit)
	}
	closed, open := s.store.New(), s.store.New()
	err := s.Drain(ctx, func(batch *Batch) error {
		for i, c := range batch.Contacts {
			part := closed
			if c.End == layout.Forever {
				part = open
			}
			if err := part.Add(c, batch.Cells(i)); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		err = closed.segmentsByStart(ctx, limit, vertices, visit)
	}
	if err != nil {
		return err
	}
	return open.segmentsByStart(ctx, limit, vertices, visit)
}

func (s *Spool) segmentsByStart(ctx context.Context, limit, vertices int, visit func(*Table) error) error {
	if least := LogLimit(vertices, 0, 0); s.Len() > int64(least) && limit > least {
		sample, err := s.sample(ctx, layout.ByStart, samplesPerPart)
		if err != nil {
			return err
		}
		// The middle half, since a few stray dates say nothing of the density.
		middle := uint64(sample[len(sample)*3/4].Start - sample[len(sample)/4].Start)
		span := min(2*float64(middle)*float64(LogSegment)/float64(s.Len()), layout.Forever)
		durations := make([]uint64, len(sample))
		for i, c := range sample {
			durations[i] = c.Duration()
		}
		slices.Sort(durations)
		limit = min(limit, LogLimit(vertices, uint64(span), durations[len(durations)*99/100]))
	}
	return s.Tables(ctx, layout.ByStart, limit, vertices, visit)
}
