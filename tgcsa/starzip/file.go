package starzip

import (
	"fmt"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/wholefile"
)

var format = wholefile.Format[*Archive]{Kind: container.Archive, Encode: (*Archive).encode, Decode: decode}

// Open reads a whole file into memory, still compressed, and checks it. Errors
// for bad files wrap those of package tgcsa, such as ErrDamaged.
func Open(path string) (*Archive, error) { return format.Open(path) }

// Save writes the archive to path, whole or not at all. Without overwrite, an
// existing file gives an error that wraps fs.ErrExist.
func (a *Archive) Save(path string, overwrite bool) error { return format.Save(path, a, overwrite) }

// Update calls change on the archive at path, or on a new one if there is no
// such file, and saves it, as the file's only writer. After any failure the file
// is as it was. An order in the options must be that of an existing archive.
func Update(path string, options Options, change func(*Archive) error) error {
	return format.Update(path, New(options), func(a *Archive) error {
		if options.Order != 0 && options.Order != a.order {
			return fmt.Errorf("%s is in %s order, not %s; repack it to change that", path, a.order, options.Order)
		}
		return change(a)
	})
}

func (a *Archive) encode() (dictionary, body []byte) {
	a.Flush()
	dictionary, ranks := a.labels.Sort()
	trace := make([]uint32, len(a.ids))
	for i, id := range a.ids {
		trace[i] = ranks[id]
	}
	body = packed.AppendArray(wire.AppendInts(nil, int(a.order)), trace)
	room := 0
	for _, b := range a.blocks {
		room += len(b.frame) + 24
	}
	body = slices.Grow(body, room)
	for _, b := range a.blocks {
		body = wire.AppendBytes(wire.AppendInts(body, b.size), b.frame)
	}
	return dictionary, body
}

// maxBlockSize bounds a block's code: a buffer that is nearly full, and a star
// in which each of n leaves has the longest difference and the longest run.
func maxBlockSize(n int) int { return 32<<10 + 20*n }

func decode(dictionary *labels.Dictionary, body []byte) (*Archive, error) {
	r := wire.NewReader("archive", body)
	a := &Archive{order: Order(r.Int(int(CFL)))}
	trace, n := packed.ReadArray(r), dictionary.Len()
	if !r.Check(a.order != 0 && trace.Len() == n && n <= 8*len(body), "its header is wrong") {
		return nil, r.Err()
	}
	a.ids, a.nodes = make([]uint32, n), make([]uint32, n)
	for i := range n {
		id := trace.Get(i)
		if !r.Check(id < uint64(n) && a.nodes[id] == 0, "its numbering is not one to one") {
			return nil, r.Err()
		}
		a.ids[i], a.nodes[id] = uint32(id), uint32(i+1)
	}
	isCore := make([]bool, n+1)
	for r.Err() == nil && r.Remaining() > 0 {
		if b := (block{size: r.Int(maxBlockSize(n)), frame: slices.Clone(r.Bytes())}); r.Check(b.size > 0, "a block is empty") {
			r.Fail(a.adopt(b, isCore))
		}
	}
	err := r.Done()
	if err == nil {
		a.labels, err = wholefile.Thaw(dictionary)
	}
	return a, err
}

// adopt checks a stored block and counts its stars. isCore marks the nodes
// whose stars came earlier.
func (a *Archive) adopt(b block, isCore []bool) error {
	code, err := b.code()
	if err != nil {
		return err
	}
	var leaves []leaf
	for ; len(code) > 0; b.stars++ {
		var core uint32
		var size int
		core, leaves, size = readStar(code, uint32(len(a.ids)), leaves)
		if size == 0 || isCore[core] {
			return wire.Damaged("archive: a star is not well formed")
		}
		for _, l := range leaves {
			if isCore[l.node] || l.count > uint64(math.MaxInt64-a.total) {
				return wire.Damaged("archive: a pair is in the wrong star, or its count is too large")
			}
			a.total += int64(l.count)
		}
		isCore[core], code = true, code[size:]
		a.cores, a.pairs = append(a.cores, a.ids[core-1]), a.pairs+len(leaves)
	}
	a.blocks = append(a.blocks, b)
	return nil
}
