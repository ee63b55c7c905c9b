package main

import (
	"bytes"
	"encoding/gob"
)

// Elements cross the runner as bytes, so that labels and values need not be UTF-8.
func encode(value any) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	return data.Bytes(), err
}

func decode[T any](data []byte) (value T, err error) {
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&value)
	return value, err
}

// decodeAll visits each element that a Beam iterator gives.
func decodeAll[T any](next func(*[]byte) bool, visit func(T) error) error {
	for data := []byte(nil); next(&data); {
		value, err := decode[T](data)
		if err == nil {
			err = visit(value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func emitValue(value any, emit func([]byte)) error {
	data, err := encode(value)
	if err == nil {
		emit(data)
	}
	return err
}

func emitGroups[T any](byKey map[int]T, emit func(int, []byte)) error {
	for key, value := range byKey {
		if err := emitValue(value, func(data []byte) { emit(key, data) }); err != nil {
			return err
		}
	}
	return nil
}
