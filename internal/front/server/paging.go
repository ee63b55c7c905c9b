package server

import (
	"encoding/json"
	"math"

	"github.com/tgcsa/tgcsa/internal/front/render"
	"github.com/tgcsa/tgcsa/internal/front/request"
)

const (
	standardLimit = 1000
	largestLimit  = 10_000
	largestPage   = 4 << 20 // bytes, since labels may be long
)

// page is some of the items of an answer.
type page struct {
	Total int64           `json:"total"`
	Next  *int64          `json:"next"`
	Items json.RawMessage `json:"items"`
}

// page takes the parameters that say which items are wanted.
func (c *call) page() request.Page {
	return request.Page{Offset: c.number("offset", 0, 0, math.MaxInt64), Limit: c.number("limit", standardLimit, 0, largestLimit)}
}

func newPageRows() *render.JSON { return &render.JSON{Most: largestPage} }

func newPage(wanted request.Page, total, listed int64, items []byte) page {
	p := page{Total: total, Items: items}
	if listed < total-wanted.Offset {
		p.Next = new(wanted.Offset + listed)
	}
	return p
}

// pageOf spells only the wanted ones of a list's items.
func pageOf[T any](wanted request.Page, list []T, spell func(T) any) (page, error) {
	items, listed := []byte{'['}, int64(0)
	for _, item := range list[min(wanted.Offset, int64(len(list))):] {
		if listed == wanted.Limit || len(items) >= largestPage {
			break
		}
		encoded, err := json.Marshal(spell(item))
		if err != nil {
			return page{}, err
		}
		if listed > 0 {
			items = append(items, ',')
		}
		items, listed = append(items, encoded...), listed+1
	}
	return newPage(wanted, int64(len(list)), listed, append(items, ']')), nil
}
