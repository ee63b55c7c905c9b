package labels

import (
	"hash/maphash"
	"runtime"
	"unsafe"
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
	n, plain := Number(view(label))
	if plain {
		b.entries = append(b.entries, batchEntry{key: n})
		return
	}
	from := len(b.text)
	b.text = append(b.text, label...)
	b.entries = append(b.entries, batchEntry{textKey | maphash.Bytes(seed, label), uint32(from), uint32(len(b.text))})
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
		if s.findSmall(stage, entries) {
			continue
		}
		s.guess(stage, entries)
		for i, entry := range entries {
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

// findSmall looks up the numbers in the direct table, and reports whether that was all.
func (s *Set) findSmall(ids []uint32, entries []batchEntry) bool {
	missing := uint32(0)
	for i, entry := range entries {
		id := noID
		if entry.key < uint64(len(s.small)) {
			id = s.small[entry.key] - 1
		}
		ids[i], missing = id, missing|id
	}
	return missing <= MaxCount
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
