// Package faults makes the writes of a container fail, for tests.
package faults

import (
	"errors"
	"slices"

	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
)

// ErrInjected is the failure.
var ErrInjected = errors.New("no space left on the test's disk")

// Disk records what a writer did until its step failed.
type Disk struct {
	container.Storage
	stepsLeft int
	writes    []write
	synced    int // how many of the writes
}

type write struct {
	offset int64
	data   []byte
}

// FailAt runs work with its step-th write, sync or rename failing, counted from 1. A
// failing write gets half of its bytes out.
func FailAt(step int, work func()) *Disk {
	disk := &Disk{stepsLeft: step}
	defer func(was func(container.Storage) container.Storage) { container.Intercept = was }(container.Intercept)
	defer func(was int) { container.WriteSize = was }(container.WriteSize)
	defer func(was func(atomicfile.Step) error) { atomicfile.Intercept = was }(atomicfile.Intercept)
	atomicfile.Intercept = func(atomicfile.Step) error { return disk.step() }
	container.WriteSize = 64 // so that small files take many writes
	container.Intercept = func(s container.Storage) container.Storage {
		disk.Storage = s
		return disk
	}
	work()
	return disk
}

func (d *Disk) step() error {
	d.stepsLeft--
	if d.stepsLeft == 0 {
		return ErrInjected
	}
	return nil
}

// WriteAt writes, or fails part-way.
func (d *Disk) WriteAt(data []byte, offset int64) (int, error) {
	failure := d.step()
	if failure != nil {
		data = data[:len(data)/2]
	}
	d.writes = append(d.writes, write{offset, slices.Clone(data)})
	n, err := d.Storage.WriteAt(data, offset)
	return n, errors.Join(failure, err)
}

// Sync notes that the writes so far would survive, or fails.
func (d *Disk) Sync() error {
	if err := d.step(); err != nil {
		return err
	}
	d.synced = len(d.writes)
	return nil
}

// AfterPowerCut returns what a file that held before could hold if the power
// had gone at the failure: with none of the unsynced writes, only the last, or all.
func (d *Disk) AfterPowerCut(before []byte) [][]byte {
	apply := func(image []byte, writes []write) []byte {
		image = slices.Clone(image)
		for _, w := range writes {
			image = append(image, make([]byte, max(int(w.offset)+len(w.data)-len(image), 0))...)
			copy(image[w.offset:], w.data)
		}
		return image
	}
	safe, unsynced := apply(before, d.writes[:d.synced]), d.writes[d.synced:]
	if len(unsynced) == 0 {
		return [][]byte{safe}
	}
	return [][]byte{safe, apply(safe, unsynced[len(unsynced)-1:]), apply(safe, unsynced)}
}
