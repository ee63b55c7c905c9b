package rowreader

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// maxArrowBatch bounds a record batch as it is stored, and the columns that are unpacked from it.
const maxArrowBatch = 8 << 30

var errArrowBatch = fmt.Errorf("a record batch is larger than the limit of %d GiB: write it in smaller batches", maxArrowBatch>>30)

// The members of the union MessageHeader.
const (
	arrowSchemaMessage = iota + 1
	arrowDictionaryMessage
	arrowBatchMessage
)

type arrowMessage struct {
	kind    byte
	version int16
	header  flat
	body    []byte
}

// readExactly grows the buffer only as bytes arrive, so that a wrong length takes no memory.
func readExactly(buffer []byte, in io.Reader, length int64) ([]byte, error) {
	if length < 0 || length > maxArrowBatch {
		return nil, errArrowBatch
	}
	for buffer = buffer[:0]; int64(len(buffer)) < length; {
		step := int(min(length-int64(len(buffer)), int64(max(len(buffer), 64<<10))))
		buffer = slices.Grow(buffer, step)[:len(buffer)+step]
		if _, err := io.ReadFull(in, buffer[len(buffer)-step:]); err != nil {
			return nil, noEOF(err)
		}
	}
	return buffer, nil
}

// readArrowMessage returns io.EOF at the end of a stream. The body of a record batch goes into spare.
func readArrowMessage(in io.Reader, spare *[]byte) (m arrowMessage, err error) {
	const version, kind, header, bodyLength = 0, 1, 2, 3
	const continuation = -1
	var word [4]byte
	if _, err := io.ReadFull(in, word[:]); err != nil {
		return m, err
	}
	if int32At(word[:], 0) == continuation {
		if _, err := io.ReadFull(in, word[:]); err != nil {
			return m, noEOF(err)
		}
	}
	if int32At(word[:], 0) == 0 {
		return m, io.EOF
	}
	metadata, err := readExactly(nil, in, int32At(word[:], 0))
	if err != nil {
		return m, err
	}
	root := flatRoot(metadata)
	m.kind, m.version = root.GetByteSlot(slot(kind), 0), root.GetInt16Slot(slot(version), 0)
	m.header, _ = root.table(header)
	if m.kind != arrowBatchMessage {
		spare = new([]byte)
	}
	*spare, err = readExactly(*spare, in, root.GetInt64Slot(slot(bodyLength), 0))
	m.body = slices.Clip(*spare)
	return m, err
}

// arrowArray is the values of a field in one batch.
type arrowArray struct {
	length, nulls int64
	buffers       [][]byte // as stored
	children      []*arrowArray
	batch         *arrowBatch
}

// arrowBatch hands a body out to the fields, in their order.
type arrowBatch struct {
	arrowMessage
	rows                     int64
	nodes, buffers, variadic []byte // those not yet taken
	codec                    int    // or -1
	unpacker                 *arrowUnpacker
	unpacked                 int64
}

func newArrowBatch(m arrowMessage, header flat, unpacker *arrowUnpacker) *arrowBatch {
	const length, nodes, buffers, compression, variadic = 0, 1, 2, 3, 4
	b := &arrowBatch{
		arrowMessage: m, rows: header.GetInt64Slot(slot(length), 0), codec: -1, unpacker: unpacker,
		nodes: header.vector(nodes, 16), buffers: header.vector(buffers, 16), variadic: header.vector(variadic, 8),
	}
	if how, found := header.table(compression); found {
		b.codec = int(how.GetByteSlot(slot(0), 0))
	}
	return b
}

// take returns the next array, which holds the indices of a field with a dictionary.
func (b *arrowBatch) take(f *arrowField) *arrowArray {
	if f.indices != nil {
		f = f.indices
	}
	return b.takeValues(f)
}

func (b *arrowBatch) takeValues(f *arrowField) *arrowArray {
	a := &arrowArray{length: int64At(b.nodes, 0), nulls: int64At(b.nodes, 1), batch: b}
	b.nodes = b.nodes[16:]
	for range b.bufferCount(f) {
		a.buffers = append(a.buffers, slices.Clip(b.body[int64At(b.buffers, 0):][:int64At(b.buffers, 1)]))
		b.buffers = b.buffers[16:]
	}
	for _, child := range f.children {
		a.children = append(a.children, b.take(child))
	}
	return a
}

func (b *arrowBatch) bufferCount(f *arrowField) int64 {
	switch f.kind {
	case arrowNull, arrowRunEnds:
		return 0
	case arrowStruct, arrowFixedList:
		return 1
	case arrowBinary, arrowText, arrowLargeBinary, arrowLargeText, arrowListView, arrowLargeListView:
		return 3
	case arrowBinaryView, arrowTextView:
		count := int64At(b.variadic, 0)
		b.variadic = b.variadic[8:]
		return 2 + count
	case arrowUnion:
		const version5 = 4 // before which a union has a bitmap
		dense := int64(f.details.GetInt16Slot(slot(0), 0))
		if b.version < version5 {
			return 2 + dense
		}
		return 1 + dense
	}
	if f.kind == 0 || f.kind > arrowLargeListView {
		panic("a column has an unknown type")
	}
	return 2
}

// unpack returns the buffers as plain bytes. Only the selected columns come to this.
func (a *arrowArray) unpack() ([][]byte, error) {
	const notPacked = -1
	b := a.batch
	if b == nil || b.codec < 0 {
		return a.buffers, nil
	}
	for i, stored := range a.buffers {
		if len(stored) == 0 {
			continue
		}
		length := int64At(stored, 0)
		if length == notPacked {
			a.buffers[i] = stored[8:]
			continue
		}
		b.unpacked += length
		if b.unpacked > maxArrowBatch {
			return nil, errArrowBatch
		}
		plain, err := b.unpacker.unpack(b.codec, stored[8:], length)
		if err != nil {
			return nil, err
		}
		a.buffers[i] = slices.Clip(plain)
	}
	a.batch = nil // two fields of a struct may ask
	return a.buffers, nil
}

// arrowUnpacker keeps the decoders from one buffer to the next.
type arrowUnpacker struct {
	lz4  *lz4.Reader
	zstd *zstd.Decoder
}

func (u *arrowUnpacker) unpack(codec int, packed []byte, length int64) (_ []byte, err error) {
	const lz4Frame, zstdFrame = 0, 1
	in := bytes.NewReader(packed)
	switch codec {
	case lz4Frame:
		if u.lz4 == nil {
			u.lz4 = lz4.NewReader(nil)
		}
		u.lz4.Reset(in)
		return readExactly(nil, u.lz4, length)
	case zstdFrame:
		if u.zstd == nil {
			u.zstd, err = newZstdDecoder(in)
		} else {
			err = u.zstd.Reset(in)
		}
		if err != nil {
			return nil, err
		}
		return readExactly(nil, u.zstd, length)
	}
	return nil, errors.New("its compression is unknown")
}
