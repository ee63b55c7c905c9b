package spool

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// Order compares two contacts, and finds them equal only if they are.
type Order func(a, b layout.Contact) int

const (
	maxFanOut      = 256 // each part buffers a chunk while it fills
	samplesPerPart = 512
)

// Tables cuts the contacts into consecutive ranges of the order, each of at
// most limit contacts, and passes each to visit as a table. It empties the spool.
func (s *Spool) Tables(ctx context.Context, order Order, limit, vertices int, visit func(*Table) error) error {
	if s.Len() == 0 {
		return nil
	}
	if s.Len() <= int64(limit) {
		table, err := s.table(ctx, vertices)
		if err != nil {
			return err
		}
		return visit(table)
	}
	parts, err := s.split(ctx, order, limit)
	for _, part := range parts {
		if err == nil {
			// Sampling misjudges a part now and then, and it is cut again.
			err = part.Tables(ctx, order, limit, vertices, visit)
		}
	}
	return err
}

func (s *Spool) split(ctx context.Context, order Order, limit int) ([]*Spool, error) {
	wanted := (s.Len()+s.Len()/6)/int64(limit) + 1
	parts := make([]*Spool, min(wanted, maxFanOut, int64(max(limit/ChunkLen, 4))))
	for i := range parts {
		parts[i] = s.store.New()
	}
	sample, err := s.sample(ctx, order, len(parts)*samplesPerPart)
	if err != nil {
		return nil, err
	}
	cuts := make([]layout.Contact, len(parts)-1)
	for i := range cuts {
		cuts[i] = sample[((i+1)*len(sample)-1)/len(parts)]
	}
	turns := make([]int, len(cuts))
	err = s.Drain(ctx, func(batch *Batch) error {
		part := 0
		for i, c := range batch.Contacts {
			tied := false
			// Logs come in order, and then the part is that of the contact before.
			if part > 0 && order(cuts[part-1], c) >= 0 || part < len(cuts) && order(c, cuts[part]) >= 0 {
				part, tied = slices.BinarySearchFunc(cuts, c, order)
			}
			if tied {
				// Copies of one contact take turns among the parts that border on
				// it, so that even a file of one repeated row splits.
				last := part + 1
				for last < len(cuts) && cuts[last] == c {
					last++
				}
				turns[part]++
				part += (turns[part] - 1) % (last - part + 1)
			}
			if err := parts[part].Add(c, batch.Cells(i)); err != nil {
				return err
			}
		}
		return nil
	})
	for _, part := range parts {
		if err == nil {
			err = part.Seal()
		}
	}
	return parts, err
}

// sample returns about n of the contacts, sorted. The seed is fixed so that the same
// input gives the same segments.
func (s *Spool) sample(ctx context.Context, order Order, n int) (sample []layout.Contact, err error) {
	random := rand.New(rand.NewPCG(1, 2))
	stride, next := max(s.Len()/int64(n), 1), int64(0)
	err = s.Each(ctx, func(batch *Batch) error {
		for ; next < int64(len(batch.Contacts)); next += 1 + random.Int64N(2*stride-1) {
			sample = append(sample, batch.Contacts[next])
		}
		next -= int64(len(batch.Contacts))
		return nil
	})
	slices.SortFunc(sample, order)
	return sample, err
}
