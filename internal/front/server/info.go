package server

import (
	"context"
	"path/filepath"

	"github.com/tgcsa/tgcsa/internal/front/render"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// edges is the number of distinct edges. A file of the first format takes a pass to tell.
func (e *edition) edges(ctx context.Context) (int64, error) {
	return e.edgeCount.get(ctx, func() (int64, error) {
		all, err := e.Select(tgcsa.Always())
		if err != nil {
			return 0, err
		}
		return all.CountEdges(ctx)
	})
}

func info(c *call) (any, error) {
	if err := c.parse(request.Describe, request.Describe); err != nil {
		return nil, err
	}
	busy, err := c.ix.busy.get(c.ctx, func() (*ticks, error) { return busyRange(c.ctx, c.ix.Index) })
	if err != nil {
		return nil, err
	}
	edges, err := c.ix.edges(c.ctx)
	if err != nil {
		return nil, err
	}
	vertices, err := c.ix.VertexCount()
	from, to := c.ix.Lifetime()
	facts := map[string]any{
		"name": filepath.Base(c.server.source.path), "edition": c.ix.number,
		"contacts": c.ix.Len(), "vertices": vertices, "edges": edges,
		"undirected": c.ix.Undirected(), "points": c.ix.Points(),
		"from": c.clock.Format(from), "to": c.clock.Format(to), "tick": c.clock.String(),
		"lifetime": ticks{from, to}, "busy": busy,
		"clock": struct {
			Dates    bool   `json:"dates"`
			Decimals int    `json:"decimals"`
			Step     int64  `json:"step,string"`
			Zone     string `json:"zone,omitempty"`
		}{c.clock.Dates, c.clock.Decimals, max(c.clock.Step, 1), c.clock.Zone},
	}
	kept := c.ix.Columns()
	if len(kept) > 0 {
		facts["columns"] = render.Columns(kept)
	}
	return facts, err
}
