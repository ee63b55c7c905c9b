package wholefile

import (
	"errors"
	"fmt"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// Thaw returns a set that can grow, in which each label's id is its rank.
func Thaw(dictionary *labels.Dictionary) (*labels.Set, error) {
	set := new(labels.Set)
	var label []byte
	for rank := range uint32(dictionary.Len()) {
		label = dictionary.AppendLabel(label[:0], rank)
		if id, err := set.Add(string(label)); err != nil || id != rank {
			return nil, wire.Damaged("a label is empty, too long or stored twice")
		}
	}
	if set.Len() > 0 && set.Numeric() != dictionary.Numeric() {
		return nil, wire.Damaged("the labels are in the wrong kind of order")
	}
	return set, nil
}

// Freeze sorts a set, and returns its dictionary both open and as stored, and
// the rank of each id.
func Freeze(set *labels.Set) (dictionary *labels.Dictionary, stored []byte, ranks []uint32) {
	stored, ranks = set.Sort()
	dictionary, err := labels.Open(stored)
	if err != nil {
		panic(err) // the bytes were written a line ago
	}
	return dictionary, stored, ranks
}

// CheckLabels reports whether both ends of an edge can be labels, so that a
// refused edge leaves neither behind.
func CheckLabels(u, v string) error {
	switch longest := max(len(u), len(v)); {
	case u == "" || v == "":
		return errors.New("a vertex label is empty")
	case longest > labels.MaxLength:
		return fmt.Errorf("a vertex label has %d bytes, and the limit is %d", longest, labels.MaxLength)
	}
	return nil
}

// AddPair returns the ids of both ends of an edge, which it adds if they are new.
func AddPair(set *labels.Set, source, target string) (u, v uint32, err error) {
	err = CheckLabels(source, target)
	if err != nil {
		return 0, 0, err
	}
	u, err = set.Add(source)
	if err != nil {
		return 0, 0, err
	}
	v, err = set.Add(target)
	return u, v, err
}
