package rowreader

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sort"
)

// arrowTable reads Arrow IPC data a record batch at a time. It does without
// arrow-go, which slows the start of every command, and which a wrong length
// in a schema makes run out of memory.
type arrowTable struct {
	grid
	kind         kind
	schema       *arrowSchema
	leaves       []arrowLeaf
	nextMessage  func(spare *[]byte) (arrowMessage, error)
	body         []byte
	unpacker     arrowUnpacker
	dictionaries map[int64]*arrowDictionary
	cursors      []arrowCursor
	row, rows    int // in the batch
}

type arrowCursor struct {
	arrowLeaf
	cell   int
	render arrowRenderer
}

// arrowDictionary grows by a part with each delta.
type arrowDictionary struct {
	parts   []*arrowArray
	ends    []int64
	renders []arrowRenderer // of the parts that a selected column has needed
}

func damagedArrow(err error) error {
	return fmt.Errorf("the Arrow data cannot be read: %w", noEOF(err))
}

func readArrowStreamSchema(in io.Reader) (_ *arrowSchema, err error) {
	defer survive("Arrow", &err)
	first, err := readArrowMessage(in, new([]byte))
	if err != nil {
		return nil, err
	}
	if first.kind != arrowSchemaMessage {
		return nil, errors.New("it does not start with a schema")
	}
	return readArrowSchema(first.header)
}

func openArrowStream(stream io.Reader) (Table, error) {
	in := bufio.NewReaderSize(stream, 64<<10)
	schema, err := readArrowStreamSchema(in)
	if err != nil {
		return nil, damagedArrow(err)
	}
	return newArrowTable(kindArrowStream, schema, func(spare *[]byte) (arrowMessage, error) {
		m, err := readArrowMessage(in, spare)
		if !errors.Is(err, io.EOF) {
			return m, err
		}
		if err := skipZeros(in); err != nil {
			return m, err
		}
		return m, errors.New("more data follows the end of the stream: give joined streams as separate files")
	}), nil
}

func openArrowFile(whole *io.SectionReader) (_ Table, err error) {
	defer survive("Arrow", &err)
	const schemaPlace, dictionaries, batches, blockSize = 1, 2, 3, 24
	const magic, trailer = "ARROW1", 4 + 6
	read := func(at, length int64) ([]byte, error) {
		return readExactly(nil, io.NewSectionReader(whole, at, length), length)
	}
	end, err := read(whole.Size()-trailer, trailer)
	if err == nil && string(end[4:]) != magic {
		err = errors.New("it is cut short")
	}
	if err != nil {
		return nil, damagedArrow(err)
	}
	footer, err := read(whole.Size()-trailer-int32At(end, 0), int32At(end, 0))
	if err != nil {
		return nil, damagedArrow(err)
	}
	root := flatRoot(footer)
	header, _ := root.table(schemaPlace)
	schema, err := readArrowSchema(header)
	if err != nil {
		return nil, damagedArrow(err)
	}
	blocks := slices.Concat(root.vector(dictionaries, blockSize), root.vector(batches, blockSize))
	return newArrowTable(kindArrowFile, schema, func(spare *[]byte) (arrowMessage, error) {
		if len(blocks) == 0 {
			return arrowMessage{}, io.EOF
		}
		at := int64At(blocks, 0)
		blocks = blocks[blockSize:]
		m, err := readArrowMessage(io.NewSectionReader(whole, at, whole.Size()-at), spare)
		return m, noEOF(err)
	}), nil
}

func newArrowTable(kind kind, schema *arrowSchema, nextMessage func(*[]byte) (arrowMessage, error)) *arrowTable {
	t := &arrowTable{kind: kind, schema: schema, leaves: schema.leaves(), nextMessage: nextMessage, dictionaries: map[int64]*arrowDictionary{}}
	for _, column := range schema.columns {
		t.Add(column.path)
	}
	for _, leaf := range t.leaves {
		if leaf.path != t.names[leaf.steps[0]] {
			t.fields = append(t.fields, leaf.path)
		}
	}
	return t
}

// Format implements [Table].
func (t *arrowTable) Format() string { return string(t.kind) }

// Select implements [Named].
func (t *arrowTable) Select(columns []int) error {
	for _, i := range t.own(columns) {
		at := slices.IndexFunc(t.leaves, func(leaf arrowLeaf) bool {
			return leaf.path == t.names[i] && (leaf.steps[0] == i || i >= len(t.schema.columns))
		})
		if at < 0 {
			return t.objectError(i, t.fields)
		}
		t.types[i] = t.leaves[at].valueType()
		t.cursors = append(t.cursors, arrowCursor{arrowLeaf: t.leaves[at], cell: i})
	}
	return nil
}

// Next implements [Table].
func (t *arrowTable) Next() (_ *Record, err error) {
	defer survive("Arrow", &err)
	for t.row >= t.rows {
		if err := t.takeMessage(); err != nil {
			return nil, err
		}
	}
	r := &t.record
	r.Line++
	for i := range t.cursors {
		c := &t.cursors[i]
		cell := r.Cells[c.cell][:0]
		if c.list == "" {
			cell = c.render(cell, t.row)
		} else {
			cell = closeList(c.render(append(cell, '['), t.row))
			t.nestings[c.cell] = listNesting(c.list, cell)
		}
		if len(cell) > MaxLine {
			return nil, fmt.Errorf("row %d: %w", r.Line, errLongCell)
		}
		r.Cells[c.cell] = cell
	}
	t.row++
	return r, nil
}

func (t *arrowTable) takeMessage() error {
	m, err := t.nextMessage(&t.body)
	switch {
	case errors.Is(err, io.EOF):
		return err
	case err != nil:
		return damagedArrow(err)
	case m.kind == arrowDictionaryMessage:
		t.takeDictionary(m)
		return nil
	case m.kind != arrowBatchMessage:
		return damagedArrow(errors.New("a message is no record batch"))
	}
	batch := newArrowBatch(m, m.header, &t.unpacker)
	var arrays []*arrowArray
	for _, column := range t.schema.columns {
		array := batch.take(column)
		if array.length != batch.rows || batch.rows < 0 || batch.rows > math.MaxInt32 {
			return damagedArrow(errors.New("a column is not as long as its batch"))
		}
		arrays = append(arrays, array)
	}
	t.row, t.rows = 0, int(batch.rows)
	for i := 0; i < len(t.cursors) && t.rows > 0; i++ {
		c := &t.cursors[i]
		c.render, err = t.bind(t.schema.columns[c.steps[0]], arrays[c.steps[0]], c.steps[1:], c.list != "")
		if err != nil {
			return damagedArrow(fmt.Errorf("the column %s: %w", Quote(c.path), err))
		}
	}
	return nil
}

func (t *arrowTable) takeDictionary(m arrowMessage) {
	const id, data, isDelta = 0, 1, 2
	number := m.header.GetInt64Slot(slot(id), 0)
	d := t.dictionaries[number]
	if d == nil || !m.header.GetBoolSlot(slot(isDelta), false) {
		d = &arrowDictionary{ends: []int64{0}}
		t.dictionaries[number] = d
	}
	header, _ := m.header.table(data)
	part := newArrowBatch(m, header, &t.unpacker).takeValues(t.schema.dictionaries[number])
	d.parts, d.ends = append(d.parts, part), append(d.ends, d.ends[len(d.ends)-1]+part.length)
}

// bind returns the renderer of the leaf that steps lead to. That of a listed leaf appends items of a JSON array.
func (t *arrowTable) bind(f *arrowField, a *arrowArray, steps []int, listed bool) (render arrowRenderer, err error) {
	buffers, err := a.unpack()
	switch {
	case err != nil:
	case f.indices != nil && len(steps) > 0:
		err = errors.New("a dictionary of lists or structs is not read")
	case f.indices != nil:
		render, err = t.bindDictionary(f, buffers[1])
	case len(steps) == 0:
		render, err = f.renderer(buffers)
	default:
		render, err = t.bind(f.children[steps[0]], a.children[steps[0]], steps[1:], listed)
	}
	switch {
	case err != nil:
		return nil, err
	case len(steps) == 0 && listed:
		render = asItems(render)
	case f.kind == arrowRunEnds:
		return throughRuns(f.children[0], a.children[0], render)
	case f.isList():
		render = throughList(f.listBounds(buffers), render)
	}
	return withNulls(a, render, listed), nil
}

func (t *arrowTable) bindDictionary(f *arrowField, indices []byte) (arrowRenderer, error) {
	d := t.dictionaries[f.dictionary]
	if d == nil { // it may be left out while every value is null
		d = &arrowDictionary{}
	}
	for _, part := range d.parts[len(d.renders):] {
		buffers, err := part.unpack()
		if err != nil {
			return nil, err
		}
		render, err := f.renderer(buffers)
		if err != nil {
			return nil, err
		}
		d.renders = append(d.renders, withNulls(part, render, false))
	}
	index := f.indices.integers(indices)
	if len(d.renders) == 1 {
		only := d.renders[0]
		return func(dst []byte, i int) []byte { return only(dst, int(index(i))) }, nil
	}
	return func(dst []byte, i int) []byte {
		part, _ := slices.BinarySearch(d.ends[1:], index(i)+1)
		return d.renders[part](dst, int(index(i)-d.ends[part]))
	}, nil
}

func throughRuns(f *arrowField, runs *arrowArray, value arrowRenderer) (arrowRenderer, error) {
	buffers, err := runs.unpack()
	if err != nil {
		return nil, err
	}
	end := f.integers(buffers[1])
	return func(dst []byte, i int) []byte {
		return value(dst, sort.Search(int(runs.length), func(run int) bool { return end(run) > int64(i) }))
	}, nil
}

func throughList(bounds func(i int) (from, to int64), item arrowRenderer) arrowRenderer {
	return func(dst []byte, i int) []byte {
		from, to := bounds(i)
		if to < from || to-from > MaxLine {
			panic("a list has a wrong length")
		}
		for ; from < to && len(dst) <= MaxLine; from++ {
			dst = item(dst, int(from))
		}
		return dst
	}
}

func asItems(render arrowRenderer) arrowRenderer {
	var item []byte
	return func(dst []byte, i int) []byte {
		item = render(item[:0], i)
		return appendItem(dst, item)
	}
}

func withNulls(a *arrowArray, render arrowRenderer, listed bool) arrowRenderer {
	if a.nulls == 0 || len(a.buffers) == 0 {
		return render
	}
	valid := a.buffers[0]
	return func(dst []byte, i int) []byte {
		switch {
		case bitAt(valid, i):
			return render(dst, i)
		case listed:
			return appendItem(dst, nil)
		}
		return dst
	}
}
