package rowreader

import (
	"encoding/binary"
	"errors"
	"iter"
	"slices"
	"time"

	flatbuffers "github.com/google/flatbuffers/go"
)

// flat is a table of Arrow's metadata. Its fields are known by their places in
// Schema.fbs, Message.fbs and File.fbs. A wrong offset panics, for survive to catch.
type flat struct{ flatbuffers.Table }

func flatRoot(data []byte) flat {
	return flat{flatbuffers.Table{Bytes: slices.Clip(data), Pos: flatbuffers.GetUOffsetT(data)}}
}

func slot(place int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*place) }

func (f flat) offset(place int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(f.Offset(slot(place)))
}

func (f flat) table(place int) (_ flat, found bool) {
	if f.offset(place) == 0 {
		return flat{}, false
	}
	return flat{flatbuffers.Table{Bytes: f.Bytes, Pos: f.Indirect(f.Pos + f.offset(place))}}, true
}

// vector returns the bytes of a string or a vector, whose items have a size.
func (f flat) vector(place, size int) []byte {
	if f.offset(place) == 0 {
		return nil
	}
	return slices.Clip(f.Bytes[f.Vector(f.offset(place)):][:size*f.VectorLen(f.offset(place))])
}

func (f flat) tables(place int) iter.Seq[flat] {
	return func(yield func(flat) bool) {
		for i := 0; i < len(f.vector(place, 4)); i += 4 {
			item := f.Vector(f.offset(place)) + flatbuffers.UOffsetT(i)
			if !yield(flat{flatbuffers.Table{Bytes: f.Bytes, Pos: f.Indirect(item)}}) {
				return
			}
		}
	}
}

func int64At(data []byte, i int) int64 { return int64(binary.LittleEndian.Uint64(data[8*i:])) }

func int32At(data []byte, i int) int64 { return int64(int32(binary.LittleEndian.Uint32(data[4*i:]))) }

// arrowType is a member of the union Type.
type arrowType byte

const (
	arrowNull arrowType = iota + 1
	arrowInt
	arrowFloat
	arrowBinary
	arrowText
	arrowBool
	arrowDecimal
	arrowDate
	arrowTime
	arrowTimestamp
	arrowInterval
	arrowList
	arrowStruct
	arrowUnion
	arrowFixedBinary
	arrowFixedList
	arrowMap
	arrowDuration
	arrowLargeBinary
	arrowLargeText
	arrowLargeList
	arrowRunEnds
	arrowBinaryView
	arrowTextView
	arrowListView
	arrowLargeListView
)

// arrowField is a column, or a part of one.
type arrowField struct {
	path      string // such as from.id
	kind      arrowType
	details   flat // of its type
	extension string
	children  []*arrowField

	indices    *arrowField // nil unless the values are in a dictionary
	dictionary int64
}

func (f *arrowField) isList() bool {
	return slices.Contains([]arrowType{arrowList, arrowLargeList, arrowFixedList, arrowListView, arrowLargeListView, arrowMap}, f.kind)
}

// unit is the tick of a time, a timestamp or a duration.
func (f *arrowField) unit() time.Duration {
	usual := int16(1)
	if f.kind == arrowTimestamp {
		usual = 0
	}
	return [...]time.Duration{time.Second, time.Millisecond, time.Microsecond, time.Nanosecond}[f.details.GetInt16Slot(slot(0), usual)]
}

// arrowSchema is the columns of Arrow data.
type arrowSchema struct {
	columns      []*arrowField
	dictionaries map[int64]*arrowField
	size         int // of the fields in memory
}

func readArrowSchema(schema flat) (*arrowSchema, error) {
	const endianness, fields = 0, 1
	if schema.GetInt16Slot(slot(endianness), 0) != 0 {
		return nil, errors.New("it is big-endian, which is not read")
	}
	s := &arrowSchema{dictionaries: map[int64]*arrowField{}}
	for column := range schema.tables(fields) {
		field, err := s.readField(column, string(column.vector(0, 1)), 0)
		if err != nil {
			return nil, err
		}
		s.columns = append(s.columns, field)
	}
	return s, nil
}

func (s *arrowSchema) readField(field flat, path string, depth int) (*arrowField, error) {
	const name, kind, details, dictionary, children, metadata = 0, 2, 3, 4, 5, 6
	const mostBytes, overhead = 64 << 20, 128
	s.size += len(path) + overhead + 8*depth + len(field.vector(metadata, 4))
	if s.size > mostBytes || depth > maxDepth {
		return nil, errors.New("its schema is larger than the limit of 64 MiB, or " + faultDeep)
	}
	f := &arrowField{path: path, kind: arrowType(field.GetByteSlot(slot(kind), 0))}
	f.details, _ = field.table(details)
	for pair := range field.tables(metadata) {
		if string(pair.vector(0, 1)) == "ARROW:extension:name" {
			f.extension = View(pair.vector(1, 1))
		}
	}
	if encoding, found := field.table(dictionary); found {
		f.dictionary, f.indices = encoding.GetInt64Slot(slot(0), 0), &arrowField{kind: arrowInt}
		f.indices.details, _ = encoding.table(1)
		s.dictionaries[f.dictionary] = f
	}
	for child := range field.tables(children) {
		inner := path
		if f.kind == arrowStruct {
			inner += "." + string(child.vector(name, 1))
		}
		read, err := s.readField(child, inner, depth+1)
		if err != nil {
			return nil, err
		}
		f.children = append(f.children, read)
	}
	return f, nil
}

// arrowLeaf is a column of single values, perhaps inside structs and lists.
type arrowLeaf struct {
	*arrowField
	steps []int  // the column, and then the child of each field on the way
	list  string // the path of the outermost list above it
}

// leaves lists the single values in every column.
func (s *arrowSchema) leaves() (leaves []arrowLeaf) {
	var walk func(at arrowLeaf)
	walk = func(at arrowLeaf) {
		if at.isList() && at.list == "" {
			at.list = at.path
		}
		if at.kind != arrowStruct && at.kind != arrowRunEnds && !at.isList() {
			leaves = append(leaves, at)
			return
		}
		for i, child := range at.children {
			if at.kind != arrowRunEnds || i == 1 {
				walk(arrowLeaf{child, append(slices.Clip(at.steps), i), at.list})
			}
		}
	}
	for i, column := range s.columns {
		walk(arrowLeaf{arrowField: column, steps: []int{i}})
	}
	return leaves
}
