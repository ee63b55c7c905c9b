package rowreader

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
)

const valuesPerBatch = 1024

// parquetTable reads only the selected columns, a page at a time.
type parquetTable struct {
	grid
	file    *parquet.File
	leaves  map[string]leaf    // by path, such as from.id
	groups  []parquet.RowGroup // those not yet begun
	left    int64              // rows in the current one
	cursors []*cursor
}

// leaf is a column of single values, perhaps inside groups and lists.
type leaf struct {
	*parquet.Column
	list  string // the path of the outermost list above it
	empty int    // the definition level at which that list is there, and has no item
}

type cursor struct {
	leaf
	cell   int
	render parquetRenderer
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader
	batch  []parquet.Value
	item   []byte
	buffer [valuesPerBatch]parquet.Value
}

func openParquetFile(whole *io.SectionReader) (*parquet.File, error) {
	file, err := parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(64<<10))
	if err != nil {
		return nil, fmt.Errorf("the Parquet data is damaged or cut short: %w", noEOF(err))
	}
	return file, nil
}

func openParquet(whole *io.SectionReader) (_ Table, err error) {
	defer survive(kindParquet, &err)
	file, err := openParquetFile(whole)
	if err != nil {
		return nil, err
	}
	p := &parquetTable{file: file, groups: file.RowGroups(), leaves: map[string]leaf{}}
	for _, column := range file.Root().Columns() {
		p.Add(column.Name())
		p.findLeaves(column.Name(), leaf{Column: column})
	}
	return p, nil
}

// findLeaves names the leaves as users do, without the levels that only wrap a list's items.
func (p *parquetTable) findLeaves(path string, at leaf) {
	if at.Repeated() && at.list == "" {
		at.list, at.empty = path, at.MaxDefinitionLevel()-1
	}
	if at.Leaf() {
		p.leaves[path] = at
		if at.Depth() > 1 && path != at.Path()[0] {
			p.fields = append(p.fields, path)
		}
		return
	}
	children := at.Columns()
	for _, child := range children {
		inner := path + "." + child.Name()
		wrapsList := child.Repeated() && !at.Repeated() && slices.Contains([]string{"list", "bag", "array", "element", "key_value", "map"}, strings.ToLower(child.Name()))
		wrapsItem := at.Repeated() && slices.Contains([]string{"list", "bag"}, at.Name()) || at.Repeated() && child.Repeated() && child.Name() == "array"
		if len(children) == 1 && (wrapsList || wrapsItem) {
			inner = path
		}
		p.findLeaves(inner, leaf{child, at.list, at.empty})
	}
}

// Format implements [Table].
func (p *parquetTable) Format() string { return "Parquet" }

// Select implements [Named].
func (p *parquetTable) Select(columns []int) (err error) {
	defer survive(kindParquet, &err)
	spans := arrowSpans(p.file)
	top := p.file.Root().Columns()
	for _, i := range p.own(columns) {
		at, found := p.leaves[p.names[i]]
		if i < len(top) && top[i].Leaf() && !top[i].Repeated() {
			at = leaf{Column: top[i]} // two may have one name
		}
		if !found {
			return p.objectError(i, p.fields)
		}
		c := &cursor{leaf: at, cell: i}
		c.render, p.types[i] = rendererOf(at.Type(), spans[p.names[i]])
		p.cursors = append(p.cursors, c)
	}
	return nil
}

// Next implements [Table].
func (p *parquetTable) Next() (_ *Record, err error) {
	defer survive(kindParquet, &err)
	for ; p.left <= 0; p.groups = p.groups[1:] {
		for _, c := range p.cursors {
			c.release()
		}
		if len(p.groups) == 0 {
			return nil, io.EOF
		}
		p.left = p.groups[0].NumRows()
		for _, c := range p.cursors {
			c.pages = p.groups[0].ColumnChunks()[c.Index()].Pages()
		}
	}
	r := &p.record
	p.left, r.Line = p.left-1, r.Line+1
	for _, c := range p.cursors {
		cell := r.Cells[c.cell][:0]
		if len(c.batch) == 0 {
			err = c.fill()
		}
		switch {
		case err != nil:
		case c.list != "":
			cell, err = c.appendList(cell)
			p.nestings[c.cell] = listNesting(c.list, cell)
		default:
			cell = c.appendValue(cell)
		}
		if len(cell) > MaxLine {
			err = errLongCell
		}
		if errors.Is(err, io.EOF) {
			return nil, errors.New("the Parquet data is damaged: a column is too short")
		}
		if err != nil {
			return nil, fmt.Errorf("cannot read the Parquet data at row %d: %w", r.Line, err)
		}
		r.Cells[c.cell] = cell
	}
	return r, nil
}

func (c *cursor) appendValue(dst []byte) []byte {
	value := &c.batch[0]
	c.batch = c.batch[1:]
	if value.IsNull() {
		return dst
	}
	return c.render(dst, *value)
}

// appendList takes values until one starts the next row.
func (c *cursor) appendList(dst []byte) ([]byte, error) {
	dst = append(dst, '[')
	for {
		if c.batch[0].DefinitionLevel() == c.empty {
			c.batch = c.batch[1:]
		} else {
			c.item = c.appendValue(c.item[:0])
			dst = appendItem(dst, c.item)
		}
		if len(dst) > MaxLine {
			return nil, errLongCell
		}
		err := c.fill()
		if errors.Is(err, io.EOF) || err == nil && c.batch[0].RepetitionLevel() == 0 {
			return closeList(dst), nil
		}
		if err != nil {
			return nil, err
		}
	}
}

func (c *cursor) fill() (err error) {
	for len(c.batch) == 0 {
		if c.values == nil {
			parquet.Release(c.page)
			c.page, err = c.pages.ReadPage()
			if err != nil {
				c.page = nil
				return err
			}
			c.values = c.page.Values()
		}
		n, err := c.values.ReadValues(c.buffer[:])
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		c.batch = c.buffer[:n]
		if err != nil || n == 0 {
			c.values = nil
		}
	}
	return nil
}

func (c *cursor) release() {
	parquet.Release(c.page)
	if c.pages != nil {
		c.pages.Close()
	}
	c.pages, c.page, c.values, c.batch = nil, nil, nil, nil
}
