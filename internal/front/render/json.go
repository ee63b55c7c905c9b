// Package render writes the typed rows of an answer as text: as a table for the
// command, and as JSON values for a batch and the server.
package render

import (
	"encoding/json"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// JSON is a sink that makes one JSON value of an answer: a single cell as it is,
// and rows as an array. A row is its only cell, an array of its cells, or an
// object if the header says that names help. Labels and times are strings, and an
// open end or a missing value is null.
type JSON struct {
	// Text is what has been written. A caller may empty it between answers.
	Text []byte
	// Most, unless 0, ends an answer's rows once Text has that many bytes.
	Most int

	header *request.Header
	rows   int64
	cell   []byte
}

// Begin implements [request.Sink].
func (j *JSON) Begin(header *request.Header) error {
	j.header, j.rows = header, 0
	if !header.Single {
		j.Text = append(j.Text, '[')
	}
	return nil
}

// Rows implements [request.Sink].
func (j *JSON) Rows(rows *request.Rows) error {
	for i := range rows.Len {
		if j.Most > 0 && len(j.Text) >= j.Most {
			return request.ErrEnough
		}
		if j.rows > 0 {
			j.Text = append(j.Text, ',')
		}
		j.rows++
		if err := j.row(rows, i); err != nil {
			return err
		}
	}
	return nil
}

// End completes an answer that did not fail, and returns how many rows it wrote.
func (j *JSON) End() int64 {
	if !j.header.Single {
		j.Text = append(j.Text, ']')
	}
	return j.rows
}

func (j *JSON) row(rows *request.Rows, i int) error {
	fields := j.header.Fields
	if len(fields) == 1 && !j.header.Named {
		return j.value(fields[0].Kind, &rows.Cells[0], i)
	}
	before, closing := byte('['), byte(']')
	if j.header.Named {
		before, closing = '{', '}'
	}
	for f, field := range fields {
		j.Text, before = append(j.Text, before), ','
		if j.header.Named {
			j.cell = append(j.cell[:0], field.Name...)
			j.Text = append(rowtext.AppendJSON(j.Text, j.cell), ':')
		}
		if err := j.value(field.Kind, &rows.Cells[f], i); err != nil {
			return err
		}
	}
	j.Text = append(j.Text, closing)
	return nil
}

func (j *JSON) value(kind request.Kind, cells *request.Cells, i int) (err error) {
	switch kind {
	case request.Vertex:
		j.cell, err = j.header.Labels.AppendLabel(j.cell[:0], cells.Vertices[i])
		j.Text = rowtext.AppendJSON(j.Text, j.cell)
	case request.Tick:
		j.time(cells.Ints[i])
	case request.Integer:
		j.Text = strconv.AppendInt(j.Text, cells.Ints[i], 10)
	case request.Truth:
		j.Text = strconv.AppendBool(j.Text, cells.Ints[i] != 0)
	default:
		j.Text = rowtext.AppendJSONValue(j.Text, cells.Values.Value(i))
	}
	return err
}

func (j *JSON) time(tick int64) {
	if tick == tgcsa.Forever {
		j.Text = append(j.Text, "null"...)
		return
	}
	j.Text = append(j.header.Clock.AppendFormat(append(j.Text, '"'), tick), '"')
}

// Column describes a kept column in JSON.
type Column struct {
	Name json.RawMessage `json:"name"`
	Kind string          `json:"kind"`
}

// Columns describes an index's kept columns.
func Columns(kept []tgcsa.Column) (described []Column) {
	for _, c := range kept {
		described = append(described, Column{rowtext.AppendJSON(nil, []byte(c.Name)), c.Kind.String()})
	}
	return described
}
