package spool

import (
	"context"
	"errors"
	"fmt"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// ErrOverlap marks contacts that a layout cannot hold together.
var ErrOverlap = errors.New("contacts overlap on one edge")

// Separation keeps the contacts of each edge apart.
type Separation struct {
	// Merge joins contacts that overlap or touch. Without it an overlap is an error.
	Merge bool

	// These are for the error.
	Labels     *labels.Dictionary
	FormatTime func(int64) string
	Layout     string
}

// Separate empties the spool into a new one, holding at most limit contacts in
// memory. It goes by edge over all of them, because two contacts that meet may
// belong to different segments.
func (s *Spool) Separate(ctx context.Context, rule Separation, limit int) (*Spool, error) {
	separated := s.store.New()
	held := layout.Contact{Source: layout.Any}
	err := s.Tables(ctx, layout.ByEdge, limit, rule.Labels.Len(), func(t *layout.Table) error {
		for i := range t.Len() {
			c := t.Contact(i)
			sameEdge := c.Source == held.Source && c.Target == held.Target
			switch {
			case sameEdge && rule.Merge && c.Start <= held.End:
				held.End = max(held.End, c.End)
				continue
			case sameEdge && c.Start < held.End:
				return rule.Refuse(held, c)
			case held.Source != layout.Any:
				if err := separated.Add(held); err != nil {
					return err
				}
			}
			held = c
		}
		return nil
	})
	if err == nil && held.Source != layout.Any {
		err = separated.Add(held)
	}
	return separated, err
}

// Refuse returns the error that shows two contacts, on the edge of the first.
func (rule Separation) Refuse(first, second layout.Contact) error {
	show := func(c layout.Contact) string {
		if c.End == layout.Forever {
			return fmt.Sprintf("[%s, open)", rule.FormatTime(c.Start))
		}
		return fmt.Sprintf("[%s, %s)", rule.FormatTime(c.Start), rule.FormatTime(c.End))
	}
	return fmt.Errorf("%w: from %q to %q, %s and %s. The %s layout cannot hold that; build with --merge to join them, or with the default layout to keep both",
		ErrOverlap, rule.Labels.AppendLabel(nil, first.Source), rule.Labels.AppendLabel(nil, first.Target), show(first), show(second), rule.Layout)
}
