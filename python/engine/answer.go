package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// request reads the call's flags and labels as the command would.
func (c *call) request(op request.Op, labels []string) (*request.Request, error) {
	r := &request.Request{Op: op}
	for _, f := range c.flags {
		if err := r.Set(f.name, f.value); err != nil {
			return nil, err
		}
	}
	return r, r.SetLabels(labels)
}

var answerers = sync.Pool{New: func() any { return new(request.Answerer) }}

// answer answers any question that the command does.
func (c *call) answer(ctx context.Context, ix *index) error {
	limits, err := c.takeLimits(ix.limits)
	if err != nil {
		return err
	}
	op, onlyTarget := strings.CutSuffix(c.verb, " to")
	r, err := c.request(request.Op(op), c.arguments)
	if err != nil {
		return err
	}
	if onlyTarget { // which the command's arguments cannot say
		r.U, r.V = r.V, r.U
	}
	a := answerers.Get().(*request.Answerer)
	a.Index, a.Memory, a.TempDir = ix.Index, limits.memory, limits.tempDir
	t := &table{index: ix, room: max(limits.memory, halfOfMemory()) / 2} // Python takes a copy
	_, err = a.Answer(ctx, r, t)
	answerers.Put(a)
	switch {
	case err != nil:
		return err
	case t.single && r.Op == request.Edge && !r.Count:
		c.reply = strconv.AppendBool(nil, t.columns[0].values[0] != 0)
	case t.single:
		c.reply = strconv.AppendInt(nil, t.columns[0].values[0], 10)
	case r.Op == request.Out, r.Op == request.In, r.Op == request.Vertices:
		c.reply = t.columns[0].texts.json()
	case t.absent:
	default:
		return c.replyWithTable(t)
	}
	return nil
}

// json lists the strings. Bytes that are no UTF-8 stay as they are, for Python to escape.
func (t *texts) json() []byte {
	list := append(make([]byte, 0, len(t.data)+3*len(t.offsets)), '[')
	for i := range len(t.offsets) - 1 {
		if i > 0 {
			list = append(list, ',')
		}
		list = append(list, '"')
		for _, b := range t.at(i) {
			if b < ' ' || b == '"' || b == '\\' {
				list = fmt.Appendf(list, `\u%04x`, b)
			} else {
				list = append(list, b)
			}
		}
		list = append(list, '"')
	}
	return append(list, ']')
}

// labels replies with every label, in the order of the vertices.
func (c *call) labels(ix *index) error {
	all, err := ix.allLabels()
	if err != nil {
		return err
	}
	c.reply = all.json()
	return nil
}

// lifetime replies with a table of the first start and the last end, if there are any.
func (c *call) lifetime(ix *index) error {
	t := &table{index: ix, room: ix.limits.memory}
	header := &request.Header{Clock: ix.Clock(), Fields: []request.Field{{Name: "time", Kind: request.Tick}}}
	if err := t.Begin(header); err != nil {
		return err
	}
	if ix.Len() > 0 {
		from, to := ix.Lifetime()
		if err := t.Rows(&request.Rows{Len: 2, Cells: []request.Cells{{Ints: []int64{from, min(to, tgcsa.Forever-1)}}}}); err != nil {
			return err
		}
	}
	return c.replyWithTable(t)
}
