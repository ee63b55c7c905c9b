package spool

import (
	"context"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// LogSegment is the most contacts in a segment of a log. Tests lower it.
//
// In a long log of brief contacts among few vertices, each vertex's rows grow
// with the history, and so do the cache misses of a query at an instant. Such a
// log is better off in small segments: an instant touches one or two, and a query
// over all time still finds plenty in each.
var LogSegment = 1 << 21

const (
	logContactsPerVertex = 32
	// logSpanRatio is how many times as long as any contact a segment's starts span.
	logSpanRatio = 16
)

// SuitsLogSegments reports whether contacts make such a log, given the span of the
// starts of LogSegment of them.
func SuitsLogSegments(vertices int, span, longest uint64) bool {
	return vertices <= LogSegment/logContactsPerVertex && span/logSpanRatio >= longest
}

// Segments empties the spool into tables of at most limit contacts, each for a
// span of starts, in time order.
func (s *Spool) Segments(ctx context.Context, limit, vertices int, visit func(*layout.Table) error) error {
	if s.Len() > int64(LogSegment) && limit > LogSegment && SuitsLogSegments(vertices, 0, 0) {
		sample, longest, err := s.sample(ctx, layout.ByStart, samplesPerPart)
		if err != nil {
			return err
		}
		// The middle half, since a few stray dates say nothing of the density.
		middle := uint64(sample[len(sample)*3/4].Start - sample[len(sample)/4].Start)
		if SuitsLogSegments(vertices, uint64(min(2*float64(middle)*float64(LogSegment)/float64(s.Len()), layout.Forever)), longest) {
			limit = LogSegment
		}
	}
	return s.Tables(ctx, layout.ByStart, limit, vertices, visit)
}
