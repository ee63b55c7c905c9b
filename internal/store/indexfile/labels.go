package indexfile

import (
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// Labels is the parts that hold an index's labels. Each gives one numbering, and
// segments count those in the order of these fields.
type Labels struct {
	Formers   []container.Part
	Whole     []container.Part // one, except in format 1
	Additions []container.Part

	counts []int // of each whole dictionary
	most   int64 // every label is on a contact, which bounds what they make us allocate
}

// Parts lists them all, in the order of their numberings.
func (l *Labels) Parts() []container.Part {
	return append(append(append([]container.Part(nil), l.Formers...), l.Whole...), l.Additions...)
}

// Open reads the labels in place, under the terms of container.File.View.
func (l *Labels) Open(f *container.File) (*labels.Space, error) {
	var views [][]byte
	for _, part := range l.Parts() {
		view, err := f.View(part)
		if err != nil {
			return nil, err
		}
		views = append(views, view)
	}
	var dictionaries []*labels.Dictionary
	for i, count := range l.counts {
		d, err := labels.View(views[len(l.Formers)+i])
		if err == nil && (d.Len() != count || int64(count) > l.most) {
			err = wire.Damaged("a dictionary has the wrong number of labels")
		}
		if err != nil {
			return nil, f.Wrap(err)
		}
		dictionaries = append(dictionaries, d)
	}
	if f.Version() == 1 {
		space, err := labels.MergeSpace(dictionaries)
		return space, f.Wrap(err)
	}
	space, err := labels.OpenSpace(views[:len(l.Formers)], dictionaries[0], views[len(l.Formers)+1:])
	if err == nil && int64(space.Len()) > l.most {
		err = wire.Damaged("it has more labels than its contacts can use")
	}
	return space, f.Wrap(err)
}

// WriteLabels adds a whole dictionary of count labels.
func WriteLabels(w *container.Writer, dictionary []byte, count int) error {
	return w.Add(labelsPart, wire.AppendInts(nil, count), dictionary)
}

// WriteFormer adds a numbering that is older than the whole dictionary.
func WriteFormer(w *container.Writer, former []byte) error { return w.Add(formerPart, nil, former) }

// WriteAddition adds labels that are newer than those before.
func WriteAddition(w *container.Writer, addition []byte) error {
	return w.Add(additionPart, nil, addition)
}
