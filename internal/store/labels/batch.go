package labels

import (
	"encoding/binary"
	"hash/maphash"
	"runtime"
	"slices"
	"strconv"
	"unsafe"

	"github.com/tgcsa/tgcsa/internal/bits/digits"
)

// Batch is labels on their way into a Set. Filling it does the share of the work
// that needs no Set, and so can run on any core.
type Batch struct {
	entries []batchEntry
	text    []byte
}

type batchEntry struct {
	key      uint64 // the value of a plain number, or textKey | hash
	from, to uint32 // in text
}

// Add copies a label in.
func (b *Batch) Add(label []byte) {
	// The fields are set in place: copying a struct that was just built stalls.
	b.entries = append(b.entries, batchEntry{})
	entry := &b.entries[len(b.entries)-1]
	var plain bool
	if size := uint(len(label)); 4 <= size && size <= 8 {
		// With no loop, there is no length to mispredict.
		word := uint64(binary.LittleEndian.Uint32(label)) | uint64(binary.LittleEndian.Uint32(label[size-4:]))<<(8*(size-4)&63)
		word = (word ^ digits.Zeros) << (-size & 7 * 8)
		entry.key, plain = digits.Eight(word), digits.AboveNine(word) == 0 && label[0] != '0'
	} else {
		entry.key, plain = Number(view(label))
	}
	if !plain {
		entry.key, entry.from = textKey|maphash.Bytes(seed, label), uint32(len(b.text))
		b.text = append(b.text, label...)
		entry.to = uint32(len(b.text))
	}
}

// AddPairs adds, in turn from each list, the labels that spell some numbers.
func (b *Batch) AddPairs(firsts, seconds []int64) {
	from, signs := len(b.entries), int64(0)
	b.entries = slices.Grow(b.entries, 2*len(firsts))[:from+2*len(firsts)]
	entries := b.entries[from:]
	for i, first := range firsts {
		entries[2*i], entries[2*i+1], signs = batchEntry{key: uint64(first)}, batchEntry{key: uint64(seconds[i])}, signs|first|seconds[i]
	}
	if signs >= 0 {
		return
	}
	b.entries = b.entries[:from]
	for i, first := range firsts {
		b.Add(strconv.AppendInt(nil, first, 10))
		b.Add(strconv.AppendInt(nil, seconds[i], 10))
	}
}

// Reset empties the batch and keeps its memory.
func (b *Batch) Reset() { b.entries, b.text = b.entries[:0], b.text[:0] }

func view(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

// stageLen is how many searches go through each stage together.
const stageLen = 128

// AddBatch is Add for the labels of a batch from a position on, as many as there
// are ids to fill. With many labels it is several times as fast, as their cache
// misses overlap.
func (s *Set) AddBatch(ids []uint32, b *Batch, from int) (added int, err error) {
	if s.slots == nil {
		s.rebuild()
	}
	for ; added < len(ids); added += stageLen {
		stage := ids[added:min(added+stageLen, len(ids))]
		entries := b.entries[from+added:][:len(stage)]
		small, known := s.findSmall(stage, entries)
		if known {
			continue
		}
		hashed := !small
		if hashed {
			s.guess(stage, entries)
		}
		for i := range entries {
			if !hashed && stage[i] != noID {
				continue
			}
			entry := &entries[i]
			label, plain := view(b.text[entry.from:entry.to]), entry.key < textKey
			if int(stage[i]) < len(s.keys) && s.holds(s.keys[stage[i]], label, entry.key, plain) {
				continue
			}
			stage[i], err = s.findOrInsert(label, entry.key, plain)
			if err != nil {
				return added + i, err
			}
		}
	}
	return len(ids), nil
}

const noID = ^uint32(0)

// findSmall looks up the numbers in the direct table. It reports whether that is where
// all the labels belong, and whether it has them all.
func (s *Set) findSmall(ids []uint32, entries []batchEntry) (all, known bool) {
	small, largest := s.small, uint32(0)
	all = true
	for i := range entries {
		id := noID
		if key := entries[i].key; key < uint64(len(small)) {
			id = small[key] - 1
		} else {
			all = false
		}
		ids[i], largest = id, max(largest, id)
	}
	return all, largest != noID
}

// guess gives each hashed label the id with its tag, and loads what it takes to
// confirm that. Each loop is so short that dozens of misses are in flight at once.
func (s *Set) guess(ids []uint32, entries []batchEntry) {
	var hashes, keys [stageLen]uint64
	mask, loaded := uint64(len(s.slots)-1), uint32(0)
	for i, entry := range entries {
		hashes[i] = entry.key
		if entry.key < textKey {
			hashes[i] = hashNumber(entry.key)
		}
		loaded += s.slots[hashes[i]&mask].id
	}
	for i, hash := range hashes[:len(ids)] {
		if ids[i] != noID {
			continue
		}
		at := hash
		for s.slots[at&mask].tag != tagOf(hash) && s.slots[at&mask].id != 0 {
			at++
		}
		ids[i] = s.slots[at&mask].id - 1
	}
	for i, id := range ids {
		if int(id) < len(s.keys) {
			keys[i] = s.keys[id]
		}
	}
	for _, key := range keys[:len(ids)] {
		if key >= textKey {
			loaded += uint32(s.text[key&^textKey>>lengthBits])
		}
	}
	runtime.KeepAlive(loaded)
}
