package journey

import (
	"context"
	"fmt"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// search turns contacts into links, so that the algorithms need not know about
// hops, trips, directions or the end of the window.
type search struct {
	rules
	ctx      context.Context
	ix       *tgcsa.Index
	vertices int
	contacts []tgcsa.Contact
	links    []link
}

// link is a way out of a vertex, which may be taken at any tick from first to
// last. Even from last it arrives within the window, so no arrival overflows.
type link struct {
	to          tgcsa.Vertex
	first, last int64
	takes       length
}

// length is the distance between two ticks, which can exceed an int64.
type length uint64

func between(from, to int64) length   { return length(to - from) }
func (n length) after(t int64) int64  { return t + int64(n) }
func (n length) before(t int64) int64 { return t - int64(n) }

// cross returns the earliest times for a traveller who is ready by l.last.
func (l link) cross(ready int64) (leave, arrive int64) {
	leave = max(ready, l.first)
	return leave, l.takes.after(leave)
}

func newSearch(ctx context.Context, ix *tgcsa.Index, source, target tgcsa.Vertex, options []Option) (*search, error) {
	r, err := newRules(options)
	if err != nil {
		return nil, err
	}
	n, err := ix.VertexCount()
	if err != nil {
		return nil, err
	}
	if v := max(source, target); int(v) >= n {
		return nil, fmt.Errorf("%w: number %d, in an index of %d vertices", tgcsa.ErrUnknownVertex, v, n)
	}
	return &search{rules: r, ctx: ctx, ix: ix, vertices: n}, nil
}

// leaving returns the links out of u that can be taken at some tick from ready
// to until. They are valid until the next call.
func (s *search) leaving(u tgcsa.Vertex, ready, until int64) ([]link, error) {
	hop := length(s.hop) // with trips it is 1, the least that a contact lasts
	if err := s.ctx.Err(); err != nil || between(ready, s.to) < hop {
		return nil, err
	}
	lastLeave := hop.before(s.to)
	if until = min(until, lastLeave); until < ready {
		return nil, nil
	}
	window := tgcsa.At(ready)
	if ready < until {
		window = tgcsa.During(ready, min(until, tgcsa.Forever-1)+1)
	}
	var err error
	if s.contacts, err = s.ix.AppendContacts(s.contacts[:0], u, tgcsa.AnyVertex, window); err != nil {
		return nil, err
	}
	links := s.links[:0]
	for _, c := range s.contacts {
		other := c.Target
		if other == u {
			other = c.Source
		}
		switch open := c.End == tgcsa.Forever; {
		case other == u: // waiting does all that a self-loop could
		case s.trips:
			if !open && c.Start >= ready && c.End <= s.to {
				links = append(links, link{other, c.Start, c.Start, between(c.Start, c.End)})
			}
		case open:
			links = append(links, link{other, c.Start, lastLeave, hop})
		default:
			links = append(links, link{other, c.Start, min(c.End-1, lastLeave), hop})
		}
	}
	s.links = links
	return links, nil
}
