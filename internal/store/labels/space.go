package labels

import (
	"cmp"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Space is all the labels of an index, in their current numbering. It is safe for
// concurrent use.
type Space struct {
	// Numberings are the former ones, that of the base, and that of each addition.
	Numberings []*Numbering

	chain        []*Numbering  // from the base on
	dictionaries []*Dictionary // what each of those brought
	merged       []*Dictionary // in format 1, those whose union is the base
}

// OpenSpace reads the parts that a Revision wrote, in place and only their headers.
func OpenSpace(formers [][]byte, d *Dictionary, additions [][]byte) (*Space, error) {
	s := &Space{chain: []*Numbering{{count: d.n}}, dictionaries: []*Dictionary{d}}
	for _, data := range formers {
		r := wire.NewReader("former numbering", data)
		n := &Numbering{next: s.chain[0], dropped: readGaps(r), inserted: readGaps(r)}
		n.count = d.n - n.inserted.len() + n.dropped.len()
		r.Check(n.inserted.len() <= d.n && n.count <= MaxCount, "it is miscounted")
		if err := r.Done(); err != nil {
			return nil, err
		}
		s.Numberings = append(s.Numberings, n)
	}
	for _, data := range additions {
		r, last := wire.NewReader("added labels", data), s.chain[len(s.chain)-1]
		added := wire.Nested(r, View)
		last.inserted = readGaps(r)
		r.Check(r.Err() == nil && added.n == last.inserted.len() && added.Numeric() == d.Numeric() && last.count+added.n <= MaxCount, "they are miscounted")
		if err := r.Done(); err != nil {
			return nil, err
		}
		last.next = &Numbering{count: last.count + added.n}
		s.chain, s.dictionaries = append(s.chain, last.next), append(s.dictionaries, added)
	}
	s.Numberings = append(s.Numberings, s.chain...)
	for _, n := range s.Numberings {
		n.currentCount = s.Len()
	}
	return s, nil
}

// Len is the number of labels.
func (s *Space) Len() int { return s.chain[len(s.chain)-1].count }

func (s *Space) numeric() bool { return s.dictionaries[0].Numeric() }

// Find returns the vertex with a label, if there is one.
func (s *Space) Find(label string) (v uint32, found bool) {
	for _, d := range s.dictionaries {
		before, here := d.search(label, 0)
		v, found = v+before, found || here
	}
	return v, found
}

// locate returns the dictionary that holds a vertex's label, and its rank there.
func (s *Space) locate(v uint32) (dictionary int, rank uint32) {
	for i := len(s.chain) - 1; i > 0; i-- {
		older, isNew := s.chain[i-1].inserted.close(v)
		if isNew {
			return i, v - older
		}
		v = older
	}
	return 0, v
}

// AppendLabel appends the label of a vertex, which is below Len.
func (s *Space) AppendLabel(dst []byte, v uint32) []byte {
	i, rank := s.locate(v)
	return s.dictionaries[i].AppendLabel(dst, rank)
}

// Reader returns a function that gives labels, fastest for ascending vertices.
// Each is valid until the next call.
func (s *Space) Reader() func(v uint32) []byte {
	cursors := make([]cursor, len(s.dictionaries))
	for i, d := range s.dictionaries {
		cursors[i].Dictionary = d
	}
	return func(v uint32) []byte {
		i, rank := s.locate(v)
		return cursors[i].at(rank)
	}
}

// Verify checks that the labels are in strict order, across dictionaries too.
func (s *Space) Verify() error {
	for _, d := range append(s.merged[:len(s.merged):len(s.merged)], s.dictionaries...) {
		if err := d.Verify(); err != nil {
			return err
		}
	}
	for _, n := range s.Numberings {
		if n.next == nil {
			continue
		}
		if err := cmp.Or(n.dropped.verify(n.count), n.inserted.verify(n.next.count)); err != nil {
			return err
		}
	}
	for i, d := range s.dictionaries[1:] {
		for rank := range uint32(d.n) {
			at := []uint32{uint32(s.chain[i].inserted.wide.Get(int(rank)))}
			s.chain[i+1].Lift(at)
			if v, _ := s.Find(string(d.AppendLabel(nil, rank))); v != at[0] {
				return wire.Damaged("an added label is out of place")
			}
		}
	}
	return nil
}
