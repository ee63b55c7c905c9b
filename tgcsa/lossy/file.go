package lossy

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/arith"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/wholefile"
	"github.com/tgcsa/tgcsa/tgcsa"
)

var format = wholefile.Format[*Tensor]{Kind: container.Weights, Encode: (*Tensor).encode, Decode: decode}

// Open decodes a whole file into memory, and checks it. Errors for bad files
// wrap those of package tgcsa, such as ErrDamaged.
func Open(path string) (*Tensor, error) { return format.Open(path) }

// Save writes the tensor to path, whole or not at all. Without overwrite, an
// existing file gives an error that wraps fs.ErrExist.
func (t *Tensor) Save(path string, overwrite bool) error { return format.Save(path, t, overwrite) }

// Size encodes the tensor and returns the number of bytes that Save writes.
func (t *Tensor) Size() int64 { return wholefile.Size(t.encode()) }

// ascending codes a strictly rising list by its gaps.
type ascending struct {
	model arith.Number
	next  uint64
}

func (a *ascending) code(c arith.Coder, x int64) int64 {
	result := a.next + a.model.Code(c, uint64(x)-a.next)
	a.next = result + 1
	return int64(result)
}

// cellModel codes each cell by the empty places since the one before. They are
// counted along each dimension apart, since their product may not fit 64 bits.
type cellModel struct {
	source, firstTarget, nextTarget, firstSnapshot, nextSnapshot arith.Number

	previous cell
	started  bool
}

// code returns the coordinates as they are read, so they may be out of range.
func (m *cellModel) code(c arith.Coder, x cell) (source, target, snapshot uint64) {
	// A gap is cut off here so that no sum wraps round into range.
	after := func(model *arith.Number, from uint64, to uint32) uint64 {
		return from + min(model.Code(c, uint64(to)-from), math.MaxUint32)
	}
	p := m.previous
	source = after(&m.source, uint64(p.source), x.source)
	sameRow := m.started && source == uint64(p.source)
	if sameRow {
		target = after(&m.nextTarget, uint64(p.target), x.target)
	} else {
		target = after(&m.firstTarget, 0, x.target)
	}
	if sameRow && target == uint64(p.target) {
		snapshot = after(&m.nextSnapshot, uint64(p.snapshot)+1, x.snapshot)
	} else {
		snapshot = after(&m.firstSnapshot, 0, x.snapshot)
	}
	m.previous, m.started = cell{uint32(source), uint32(target), uint32(snapshot)}, true
	return source, target, snapshot
}

func (t *Tensor) encode() (dictionary, body []byte) {
	values := distinct(t.weights)
	e := arith.NewEncoder()
	for _, list := range [][]int64{t.ticks, values} {
		var model ascending
		for _, x := range list {
			model.code(e, x)
		}
	}
	var places cellModel
	var choice arith.Number
	for i, c := range t.cells {
		places.code(e, c)
		rank, _ := slices.BinarySearch(values, t.weights[i])
		choice.Code(e, uint64(rank))
	}
	body = wire.AppendBool(wire.AppendBool(nil, t.undirected), t.clock.Dates)
	body = wire.AppendInts(body, int64(t.clock.Decimals), t.clock.Step)
	body = wire.AppendUint64(wire.AppendUint64(body, math.Float64bits(t.maxError)), math.Float64bits(t.reached))
	body = wire.AppendInts(body, len(t.cells), len(t.ticks), len(values))
	return t.stored, wire.AppendBytes(body, e.Finish())
}

func decode(dictionary *labels.Dictionary, body []byte) (*Tensor, error) {
	r := wire.NewReader("weights", body)
	t := &Tensor{dictionary: dictionary, undirected: r.Bool()}
	t.clock = tgcsa.Clock{Dates: r.Bool(), Decimals: r.Int(math.MaxInt32), Step: r.Int64()}
	t.maxError, t.reached = math.Float64frombits(r.Uint64()), math.Float64frombits(r.Uint64())
	entries, n := r.Int(math.MaxInt32), uint64(dictionary.Len())
	snapshots, distinctWeights := r.Int(entries), r.Int(entries)
	d := arith.NewDecoder(r.Bytes())
	r.Check(validClock(t.clock) && 0 <= t.reached && t.reached <= t.maxError && t.maxError <= math.MaxFloat64 && n <= 2*uint64(entries), "its header is wrong")

	// Lists grow as they are read, so a false count costs nothing.
	readList := func(count int) (list []int64) {
		var model ascending
		for i := 0; i < count && r.Check(!d.Overrun(), "it ends too early"); i++ {
			list = append(list, model.code(d, 0))
			r.Check(i == 0 || list[i-1] < list[i], "a list is out of order")
		}
		return list
	}
	t.ticks = readList(snapshots)
	values := readList(distinctWeights)
	r.Check(len(values) == 0 || values[0] >= 0, "a weight is negative")
	var places cellModel
	var choice arith.Number
	for len(t.cells) < entries && r.Check(!d.Overrun(), "it ends too early") {
		source, target, snapshot := places.code(d, cell{})
		rank := choice.Code(d, 0)
		inRange := source < n && target < n && snapshot < uint64(snapshots) && rank < uint64(len(values))
		if r.Check(inRange && (source <= target || !t.undirected), "an entry is out of range") {
			t.cells, t.weights = append(t.cells, places.previous), append(t.weights, values[rank])
		}
	}
	r.Check(d.Finished(), "its code does not end with its entries")
	if err := r.Done(); err != nil {
		return nil, err
	}
	set, err := wholefile.Thaw(dictionary)
	if err != nil {
		return nil, err
	}
	t.stored, _ = set.Sort()
	return t, nil
}
