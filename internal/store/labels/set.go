package labels

import (
	"errors"
	"fmt"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
)

// Set numbers labels in order of first appearance. It holds no pointer per
// label, so the collector has nothing to trace. The zero Set is empty and ready.
type Set struct {
	// keys has an entry for each id: the value of a plain number, or
	// textKey | offset<<lengthBits | length into text.
	keys []uint64
	text []byte

	small []uint32 // id+1 of each number below its length: most inputs stop here
	slots []slot   // every other label, by open addressing
	used  int      // of slots
}

// slot keeps half of a label's hash, so that a search seldom reads another label.
type slot struct{ id, tag uint32 } // id counts from 1

// The hashes are the same for every set, so that any goroutine can work them out.
var seed, salt = maphash.MakeSeed(), rand.Uint64()

const (
	textKey    = 1 << 63
	lengthBits = 17
)

// Len is the number of labels.
func (s *Set) Len() int { return len(s.keys) }

// Numeric reports whether every label is a plain number.
func (s *Set) Numeric() bool { return len(s.text) == 0 }

// Memory is the number of bytes that the set holds, and that Sort will take besides.
func (s *Set) Memory() int {
	return 8*cap(s.keys) + 2*cap(s.text) + 4*len(s.small) + 8*len(s.slots) + 24*len(s.keys)
}

// Add returns the id of label, which it does not retain.
func (s *Set) Add(label string) (uint32, error) {
	n, plain := Number(label)
	if plain && n < uint64(len(s.small)) && s.small[n] != 0 {
		return s.small[n] - 1, nil
	}
	return s.findOrInsert(label, n, plain)
}

// AddNumbers is Add for plain labels given by value, and replaces each by its id.
// With many labels it is several times as fast, as their cache misses overlap.
func (s *Set) AddNumbers(numbers []uint64) error {
	for i, n := range numbers {
		if n < uint64(len(s.small)) && s.small[n] != 0 {
			numbers[i] = uint64(s.small[n] - 1)
			continue
		}
		id, err := s.findOrInsert("", n, true)
		numbers[i] = uint64(id)
		if err != nil {
			return err
		}
	}
	return nil
}

// Find returns the id of label, if it was added.
func (s *Set) Find(label string) (uint32, bool) {
	if s.slots == nil {
		return 0, false
	}
	n, plain := Number(label)
	place, _ := s.place(label, n, plain)
	id := *place
	return id - 1, id != 0
}

func (s *Set) findOrInsert(label string, n uint64, plain bool) (uint32, error) {
	if s.slots == nil {
		s.rebuild()
	}
	place, tag := s.place(label, n, plain)
	switch {
	case *place != 0:
		return *place - 1, nil
	case label == "" && !plain:
		return 0, errors.New("a vertex label is empty")
	case len(label) > MaxLength:
		return 0, fmt.Errorf("a vertex label has %d bytes, and the limit is %d", len(label), MaxLength)
	case len(s.keys) == MaxCount:
		return 0, fmt.Errorf("there are more than %d vertices, which is the limit", MaxCount)
	}
	if !plain {
		n = textKey | uint64(len(s.text))<<lengthBits | uint64(len(label))
		s.text = append(s.text, label...)
	}
	s.keys = append(s.keys, n)
	*place = uint32(len(s.keys))
	if n >= uint64(len(s.small)) {
		*tag = tagOf(hashOf(label, n, plain))
		s.used++
		if s.used*2 > len(s.slots) {
			s.rebuild()
		}
	}
	return uint32(len(s.keys) - 1), nil
}

// place returns the entry that holds a label's id+1, or the empty one where it
// belongs, and that entry's tag if it has one.
func (s *Set) place(label string, n uint64, plain bool) (id, tag *uint32) {
	if plain && n < uint64(len(s.small)) {
		return &s.small[n], nil
	}
	hash := hashOf(label, n, plain)
	for at := hash; ; at++ {
		slot := &s.slots[at&uint64(len(s.slots)-1)]
		if slot.id == 0 || slot.tag == tagOf(hash) && s.holds(s.keys[slot.id-1], label, n, plain) {
			return &slot.id, &slot.tag
		}
	}
}

func (s *Set) holds(key uint64, label string, n uint64, plain bool) bool {
	if plain {
		return key == n
	}
	return key >= textKey && string(s.textOf(key)) == label
}

func hashOf(label string, n uint64, plain bool) uint64 {
	if plain {
		return hashNumber(n)
	}
	return maphash.String(seed, label)
}

func hashNumber(n uint64) uint64 {
	hi, lo := bits.Mul64(n^salt, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

// tagOf leaves out the top bit, which a Batch uses to mark text.
func tagOf(hash uint64) uint32 { return uint32(hash >> 31) }

func (s *Set) textOf(key uint64) []byte {
	return s.text[key&^textKey>>lengthBits:][:key&(1<<lengthBits-1)]
}

// rebuild sizes both tables for the labels so far. The direct table reaches as
// far as a small multiple of their count, so memory never follows an id's size.
func (s *Set) rebuild() {
	reach, limit := uint64(0), uint64(max(8*len(s.keys), 1<<18))
	for _, key := range s.keys {
		if key < limit {
			reach = max(reach, key)
		}
	}
	s.small, s.used = make([]uint32, min(limit, max(2*reach, 1<<10))), 0
	for _, key := range s.keys {
		if key >= uint64(len(s.small)) {
			s.used++
		}
	}
	// Room for a share of all labels keeps rebuilds rare when few are hashed.
	s.slots = heaptune.Large[slot](1 << bits.Len(uint(max(2*s.used+s.used/2, len(s.keys)/2, 255))))
	mask := uint64(len(s.slots) - 1)
	for id, key := range s.keys {
		if key < uint64(len(s.small)) {
			s.small[key] = uint32(id + 1)
			continue
		}
		hash := hashNumber(key)
		if key >= textKey {
			hash = maphash.Bytes(seed, s.textOf(key))
		}
		at := hash
		for s.slots[at&mask].id != 0 {
			at++
		}
		s.slots[at&mask] = slot{uint32(id + 1), tagOf(hash)}
	}
}

// AppendLabel appends the label with the given id.
func (s *Set) AppendLabel(dst []byte, id uint32) []byte {
	if key := s.keys[id]; key >= textKey {
		return append(dst, s.textOf(key)...)
	}
	return strconv.AppendUint(dst, s.keys[id], 10)
}
