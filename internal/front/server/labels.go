package server

import (
	"bytes"
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// findLabels lists the labels that hold some text in any case: first those that
// equal it, then those that start with it, then the rest.
func findLabels(c *call) (any, error) {
	wanted, sought := c.page(), bytes.ToLower([]byte(c.take("q").Value))
	if err := c.parse(request.Describe, request.Describe); err != nil {
		return nil, err
	}
	vertices, err := c.ix.VertexCount()
	if err != nil {
		return nil, err
	}
	var equal, starting, holding []tgcsa.Vertex
	var lower []byte
	err = c.ix.EachLabel(0, tgcsa.Vertex(vertices), func(v tgcsa.Vertex, label []byte) bool {
		lower = appendLower(lower[:0], label)
		at := bytes.Index(lower, sought)
		switch {
		case at > 0:
			holding = append(holding, v)
		case at == 0 && len(lower) > len(sought):
			starting = append(starting, v)
		case at == 0:
			equal = append(equal, v)
		}
		return v%4096 != 0 || c.ctx.Err() == nil
	})
	if err := cmp.Or(err, c.ctx.Err()); err != nil {
		return nil, err
	}
	return pageOf(wanted, slices.Concat(equal, starting, holding), func(v tgcsa.Vertex) any { return c.label(v) })
}

// appendLower is bytes.ToLower with no allocation for ASCII.
func appendLower(dst, label []byte) []byte {
	for i, c := range label {
		switch {
		case c >= utf8.RuneSelf:
			return append(dst, bytes.ToLower(label[i:])...)
		case 'A' <= c && c <= 'Z':
			c += 'a' - 'A'
		}
		dst = append(dst, c)
	}
	return dst
}
