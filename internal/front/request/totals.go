package request

import (
	"context"
	"errors"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/total"
)

var totalKinds = map[total.Kind]Kind{total.Time: Tick, total.Vertex: Vertex, total.Number: NumberValue, total.Text: TextValue}

func (a *Answerer) total(ctx context.Context, r *Request, clock tgcsa.Clock) (int64, error) {
	plan, err := a.planTotal(r, clock)
	if err != nil {
		return 0, err
	}
	selection, err := r.Select(a.Index)
	if err != nil {
		return 0, err
	}
	var fields []Field
	for _, field := range plan.Fields() {
		fields = append(fields, Field{field.Name, totalKinds[field.Kind]})
	}
	a.out.header.Named = true
	groups, err := a.out.counted(fields, func() error {
		return plan.Run(ctx, selection, func(cells []total.Cell) error {
			if a.out.wantsNext() {
				a.out.totalCells(cells)
			}
			return a.out.countRow()
		})
	})
	if errors.Is(err, total.ErrOpen) {
		err = UsageError{err}
	}
	return groups, err
}

func (a *Answerer) planTotal(r *Request, clock tgcsa.Clock) (*total.Plan, error) {
	query := total.Query{By: r.by, Of: r.of, Top: r.top.value, Memory: a.Memory}
	if r.step.Given {
		steps, err := r.steps(a.Index, clock)
		if err != nil {
			return nil, err
		}
		query.Steps = &steps
	}
	plan, err := total.Prepare(a.Index, query)
	if errors.Is(err, total.ErrQuery) && !errors.Is(err, tgcsa.ErrUnknownColumn) {
		err = UsageError{err}
	}
	return plan, err
}

func (o *output) totalCells(row []total.Cell) {
	for i, cell := range row {
		switch o.header.Fields[i].Kind {
		case Tick:
			o.ints(i, cell.Tick)
		case Vertex:
			o.vertex(i, cell.Vertex)
		default:
			o.value(i, cell.Value)
		}
	}
}
