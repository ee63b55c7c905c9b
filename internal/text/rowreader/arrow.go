package rowreader

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// maxArrowBuffer bounds a record batch as it is stored, and each of its buffers once unpacked.
const maxArrowBuffer = 4 << 30

// arrowTable reads Arrow IPC data a record batch at a time.
type arrowTable struct {
	grid
	kind      kind
	schema    *arrow.Schema
	nextBatch func() (arrow.RecordBatch, error)
	leaves    map[string]arrowLeaf // by path, such as from.id
	cursors   []arrowCursor
	row, rows int // in the batch
}

// arrowLeaf is a column of single values, perhaps inside structs and lists.
type arrowLeaf struct {
	field arrow.Field
	steps []int  // the column, and then the field of each struct
	list  string // the path of the outermost list above it
}

type arrowCursor struct {
	arrowLeaf
	cell   int
	render arrowRenderer
}

// boundedAllocator keeps a damaged length from taking the memory.
type boundedAllocator struct{ memory.GoAllocator }

var errArrowBuffer = fmt.Errorf("a record batch is larger than the limit of %d GiB: write it in smaller batches", maxArrowBuffer>>30)

func (a *boundedAllocator) Allocate(size int) []byte {
	if int64(size) > maxArrowBuffer {
		panic(errArrowBuffer) // the library's only way to fail here; it recovers
	}
	return a.GoAllocator.Allocate(size)
}

func (a *boundedAllocator) Reallocate(size int, b []byte) []byte {
	if size <= cap(b) {
		return b[:size]
	}
	grown := a.Allocate(size)
	copy(grown, b)
	return grown
}

func arrowOptions() []ipc.Option {
	return []ipc.Option{ipc.WithAllocator(&boundedAllocator{}), ipc.WithBodySizeLimit(maxArrowBuffer), ipc.WithEnsureNativeEndian(true)}
}

func damagedArrow(err error) error {
	if strings.Contains(err.Error(), "body length") && strings.Contains(err.Error(), "exceeds limit") {
		err = errArrowBuffer
	}
	return fmt.Errorf("the Arrow data is damaged, cut short or too large: %w", noEOF(err))
}

func openArrowStream(stream io.Reader) (_ Table, err error) {
	defer survive("Arrow", &err)
	in := bufio.NewReaderSize(stream, 64<<10)
	reader, err := ipc.NewReader(in, arrowOptions()...)
	if err != nil {
		return nil, damagedArrow(err)
	}
	return newArrowTable(kindArrowStream, reader.Schema(), func() (arrow.RecordBatch, error) {
		if reader.Next() {
			return reader.RecordBatch(), nil
		}
		if reader.Err() != nil {
			return nil, damagedArrow(reader.Err())
		}
		if err := skipZeros(in); err != nil {
			return nil, err
		}
		return nil, errors.New("more data follows the end of the Arrow stream: give joined streams as separate files")
	}), nil
}

func openArrowFile(whole *io.SectionReader) (_ Table, err error) {
	defer survive("Arrow", &err)
	reader, err := ipc.NewFileReader(whole, arrowOptions()...)
	if err != nil {
		return nil, damagedArrow(err)
	}
	next := 0
	return newArrowTable(kindArrowFile, reader.Schema(), func() (arrow.RecordBatch, error) {
		if next == reader.NumRecords() {
			return nil, io.EOF
		}
		next++
		batch, err := reader.RecordBatch(next - 1)
		if err != nil {
			return nil, damagedArrow(err)
		}
		return batch, nil
	}), nil
}

func newArrowTable(kind kind, schema *arrow.Schema, nextBatch func() (arrow.RecordBatch, error)) *arrowTable {
	t := &arrowTable{kind: kind, schema: schema, nextBatch: nextBatch, leaves: map[string]arrowLeaf{}}
	for i, field := range schema.Fields() {
		t.Add(field.Name)
		walkArrowField(field.Name, field, arrowLeaf{steps: []int{i}}, func(path string, at arrowLeaf) {
			if path != field.Name {
				t.fields, t.leaves[path] = append(t.fields, path), at
			}
		})
	}
	return t
}

// walkArrowField visits the leaves in a field, through whatever only encodes its values.
func walkArrowField(path string, field arrow.Field, at arrowLeaf, visit func(path string, at arrowLeaf)) {
	switch t := field.Type.(type) {
	case *arrow.StructType:
		for i, inner := range t.Fields() {
			walkArrowField(path+"."+inner.Name, inner, arrowLeaf{steps: append(slices.Clip(at.steps), i), list: at.list}, visit)
		}
		return
	case arrow.ExtensionType:
		field = arrow.Field{Type: t.StorageType(), Metadata: arrow.NewMetadata([]string{ipc.ExtensionTypeKeyName}, []string{t.ExtensionName()})}
	case *arrow.DictionaryType:
		field.Type = t.ValueType
	case *arrow.RunEndEncodedType:
		field.Type = t.Encoded()
	case arrow.ListLikeType:
		field = t.ElemField()
		if at.list == "" {
			at.list = path
		}
	default:
		at.field = field
		visit(path, at)
		return
	}
	walkArrowField(path, field, at, visit)
}

// Format implements [Table].
func (t *arrowTable) Format() string { return string(t.kind) }

// Select implements [Named].
func (t *arrowTable) Select(columns []int) error {
	for _, i := range t.own(columns) {
		at := t.leaves[t.names[i]]
		if i < t.schema.NumFields() {
			at = arrowLeaf{}
			walkArrowField(t.names[i], t.schema.Field(i), arrowLeaf{steps: []int{i}}, func(_ string, found arrowLeaf) { at = found })
			if len(at.steps) != 1 {
				return t.objectError(i, t.fields)
			}
		}
		t.types[i] = arrowValueType(at.field.Type)
		t.cursors = append(t.cursors, arrowCursor{arrowLeaf: at, cell: i})
	}
	return nil
}

// Next implements [Table].
func (t *arrowTable) Next() (_ *Record, err error) {
	defer survive("Arrow", &err)
	for t.row >= t.rows {
		if err := t.beginBatch(); err != nil {
			return nil, err
		}
	}
	r := &t.record
	r.Line++
	for i := range t.cursors {
		c := &t.cursors[i]
		cell := r.Cells[c.cell][:0]
		if c.list == "" {
			r.Cells[c.cell] = c.render(cell, t.row)
			continue
		}
		cell = c.render(append(cell, '['), t.row)
		if len(cell) > MaxLine {
			return nil, fmt.Errorf("row %d: %w", r.Line, errLongList)
		}
		r.Cells[c.cell] = closeList(cell)
		t.nestings[c.cell] = listNesting(c.list, r.Cells[c.cell])
	}
	t.row++
	return r, nil
}

func (t *arrowTable) beginBatch() error {
	batch, err := t.nextBatch()
	if err != nil {
		return err
	}
	t.row, t.rows = 0, int(batch.NumRows())
	for i := range t.cursors {
		c := &t.cursors[i]
		c.render, err = c.bind(batch.Column(c.steps[0]), c.steps[1:])
		if err != nil {
			return fmt.Errorf("the column %s: %w", Quote(t.names[c.cell]), err)
		}
	}
	return nil
}

// bind returns the renderer of the leaf within values. In a list it appends items of a JSON array.
func (l *arrowLeaf) bind(values arrow.Array, steps []int) (render arrowRenderer, err error) {
	var inner arrowRenderer
	switch a := values.(type) {
	case array.ExtensionArray:
		return l.bind(a.Storage(), steps)
	case *array.RunEndEncoded:
		inner, err = l.bind(a.Values(), steps)
		return func(dst []byte, i int) []byte { return inner(dst, a.GetPhysicalIndex(i)) }, err
	case *array.Struct:
		render, err = l.bind(a.Field(steps[0]), steps[1:])
	case *array.Dictionary:
		inner, err = l.bind(a.Dictionary(), steps)
		render = func(dst []byte, i int) []byte { return inner(dst, a.GetValueIndex(i)) }
	case array.ListLike:
		inner, err = l.bind(a.ListValues(), steps)
		render = func(dst []byte, i int) []byte {
			from, to := a.ValueOffsets(i)
			for item := from; item < to && len(dst) <= MaxLine; item++ {
				dst = inner(dst, int(item))
			}
			return dst
		}
	default:
		render, err = arrowRendererOf(values, l.field)
		if l.list != "" {
			render = asItems(render)
		}
	}
	if err != nil || values.NullN() == 0 {
		return render, err
	}
	return l.withNulls(values, render), nil
}

func asItems(render arrowRenderer) arrowRenderer {
	var item []byte
	return func(dst []byte, i int) []byte {
		item = render(item[:0], i)
		return appendItem(dst, item)
	}
}

func (l *arrowLeaf) withNulls(values arrow.Array, render arrowRenderer) arrowRenderer {
	return func(dst []byte, i int) []byte {
		switch {
		case values.IsValid(i):
			return render(dst, i)
		case l.list != "":
			return appendItem(dst, nil)
		}
		return dst
	}
}
