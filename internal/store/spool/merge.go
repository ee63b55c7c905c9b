package spool

import (
	"context"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// Merge empties the spool into a new one, in which the contacts of an edge that
// overlap or touch are joined. It holds at most limit contacts in memory, and goes
// by edge over all of them, because two that meet may belong to different segments.
func (s *Spool) Merge(ctx context.Context, limit, vertices int) (*Spool, error) {
	merged := s.store.New()
	held := layout.Contact{Source: layout.Any}
	err := s.Tables(ctx, layout.ByEdge, limit, vertices, func(t *Table) error {
		for i := range t.Len() {
			c := t.Contact(i)
			switch {
			case c.Source == held.Source && c.Target == held.Target && c.Start <= held.End:
				held.End = max(held.End, c.End)
				continue
			case held.Source != layout.Any:
				if err := merged.Add(held, nil); err != nil {
					return err
				}
			}
			held = c
		}
		return nil
	})
	if err == nil && held.Source != layout.Any {
		err = merged.Add(held, nil)
	}
	return merged, err
}
