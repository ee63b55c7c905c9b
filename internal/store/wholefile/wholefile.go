// Package wholefile stores the kinds of data that are read into memory and
// written back whole: live graphs, archives and weights. Each is a container of
// two parts, a label dictionary and a body.
package wholefile

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// The types of the two parts, in file order.
const (
	LabelsPart = 1
	BodyPart   = 2
)

// Format is one kind of file, which holds a T.
type Format[T any] struct {
	Kind container.Kind
	// Encode returns a stored dictionary and a body.
	Encode func(T) (dictionary, body []byte)
	// Decode may keep the dictionary but not the body. A few bytes of dictionary
	// can claim billions of labels, so it must check their count against the body.
	Decode func(dictionary *labels.Dictionary, body []byte) (T, error)
}

// Open reads and checks the file at path, and leaves nothing open.
func (f Format[T]) Open(path string) (value T, err error) {
	file, err := container.Open(path, f.Kind)
	if err != nil {
		return value, err
	}
	defer file.Close()
	var parts []container.Part
	for _, part := range file.Parts() {
		if part.Type == LabelsPart || part.Type == BodyPart || file.Version() == 1 {
			parts = append(parts, part)
		} else if err := part.Unknown(); err != nil {
			return value, file.Wrap(err)
		}
	}
	if len(parts) != 2 || parts[0].Type != LabelsPart || parts[1].Type != BodyPart {
		return value, file.Wrap(wire.Damaged("it does not have the parts of its kind"))
	}
	dictionary, err := file.Read(parts[0])
	if err != nil {
		return value, err
	}
	body, err := file.Read(parts[1])
	if err != nil {
		return value, err
	}
	value, err = f.Parse(slices.Clone(dictionary), body)
	return value, file.Wrap(err)
}

// Parse is the inverse of Encode. It keeps dictionary.
func (f Format[T]) Parse(dictionary, body []byte) (T, error) {
	var none T
	names, err := labels.Open(dictionary)
	if err != nil {
		return none, err
	}
	value, err := f.Decode(names, body)
	if err == nil {
		err = names.Verify()
	}
	if err != nil {
		return none, err
	}
	return value, nil
}

// Save writes value to path, whole or not at all.
func (f Format[T]) Save(path string, value T, replace bool) error {
	mode := container.New
	if replace {
		mode = container.Replace
	}
	return f.write(path, mode, func() (T, error) { return value, nil })
}

// Update lets change work on the file's value, or on fresh if there is no file,
// and stores the result. No other writer gets in between.
func (f Format[T]) Update(path string, fresh T, change func(T) error) error {
	return f.write(path, container.Update, func() (T, error) {
		value, err := f.Open(path)
		if errors.Is(err, fs.ErrNotExist) {
			value, err = fresh, nil
		}
		if err != nil {
			return value, err
		}
		return value, change(value)
	})
}

func (f Format[T]) write(path string, mode container.Mode, produce func() (T, error)) error {
	w, err := container.Create(path, f.Kind, mode)
	if err != nil {
		return err
	}
	defer w.Close()
	value, err := produce()
	if err != nil {
		return err
	}
	dictionary, body := f.Encode(value)
	if err := w.Add(LabelsPart, nil, dictionary); err != nil {
		return err
	}
	if err := w.Add(BodyPart, nil, body); err != nil {
		return err
	}
	return w.Commit()
}

// Size is the size of the file that holds these parts.
func Size(dictionary, body []byte) int64 { return container.SizeOf(len(dictionary), len(body)) }
