package server

import (
	"encoding/json"
	"math"
)

const (
	standardLimit = 1000
	largestLimit  = 10_000
	largestPage   = 4 << 20 // bytes, since labels may be long
)

// pager counts the items of an answer and keeps those that were asked for.
type pager struct {
	offset, limit *int64
	total         uint64
	items         []json.RawMessage
	bytes         int
	err           error
}

func (c *call) pager() *pager {
	return &pager{
		offset: c.number("offset", 0, 0, math.MaxInt64),
		limit:  c.number("limit", standardLimit, 0, largestLimit),
		items:  []json.RawMessage{},
	}
}

func (p *pager) full() bool { return int64(len(p.items)) >= *p.limit || p.bytes >= largestPage }

// add counts the next item, and makes it only if it is on the page.
func (p *pager) add(item func() any) {
	if p.total++; p.total <= uint64(*p.offset) || p.full() || p.err != nil {
		return
	}
	var encoded []byte
	encoded, p.err = json.Marshal(item())
	p.items, p.bytes = append(p.items, encoded), p.bytes+len(encoded)
}

func addAll[T any](p *pager, items []T, spell func(T) any) {
	for _, item := range items {
		p.add(func() any { return spell(item) })
	}
}

func (p *pager) MarshalJSON() ([]byte, error) {
	if p.err != nil {
		return nil, p.err
	}
	page := struct {
		Total uint64            `json:"total"`
		Next  *uint64           `json:"next"`
		Items []json.RawMessage `json:"items"`
	}{Total: p.total, Items: p.items}
	if next := uint64(*p.offset) + uint64(len(p.items)); next < p.total {
		page.Next = &next
	}
	return json.Marshal(page)
}
