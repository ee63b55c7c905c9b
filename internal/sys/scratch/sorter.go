package scratch

import (
	"bytes"
	"container/heap"
	"errors"
	"io"
	"slices"
)

// Sorter orders records by their bytes. Whenever it holds more than Memory
// bytes it writes them out as a sorted run; at the end it merges the runs.
type Sorter struct {
	Dir    string
	Memory int

	data    []byte
	spans   []span
	file    *File
	runs    runHeap
	reading bool
}

type span struct{ from, to uint32 }

const bytesPerSpan = 8

// Add copies a record in. It must not follow Next.
func (s *Sorter) Add(record []byte) error {
	s.spans = append(s.spans, span{uint32(len(s.data)), uint32(len(s.data) + len(record))})
	s.data = append(s.data, record...)
	if len(s.data)+bytesPerSpan*len(s.spans) > s.Memory {
		return s.spill()
	}
	return nil
}

func (s *Sorter) sort() {
	slices.SortFunc(s.spans, func(a, b span) int { return bytes.Compare(s.data[a.from:a.to], s.data[b.from:b.to]) })
}

func (s *Sorter) spill() (err error) {
	if len(s.spans) == 0 {
		return nil
	}
	if s.file == nil {
		s.file, err = Create(s.Dir)
		if err != nil {
			return err
		}
	}
	s.sort()
	from := s.file.Size()
	for _, at := range s.spans {
		if err := s.file.WriteRecord(s.data[at.from:at.to]); err != nil {
			return err
		}
	}
	s.data, s.spans = s.data[:0], s.spans[:0]
	run, err := s.file.Records(from, s.file.Size())
	if err == nil {
		_, err = run.Next()
		s.runs = append(s.runs, run)
	}
	return err
}

// Next returns the next record in order, valid until the next call, or io.EOF.
func (s *Sorter) Next() ([]byte, error) {
	if err := s.advance(); err != nil {
		return nil, err
	}
	switch {
	case len(s.runs) > 0:
		return s.runs[0].record, nil
	case len(s.spans) > 0:
		at := s.spans[0]
		s.spans = s.spans[1:]
		return s.data[at.from:at.to], nil
	default:
		return nil, io.EOF
	}
}

func (s *Sorter) advance() (err error) {
	switch {
	case !s.reading && s.file == nil:
		s.sort()
	case !s.reading:
		err = s.spill()
		s.data, s.spans = nil, nil
		heap.Init(&s.runs)
	case len(s.runs) > 0:
		_, err = s.runs[0].Next()
		if errors.Is(err, io.EOF) {
			heap.Pop(&s.runs)
			return nil
		}
		heap.Fix(&s.runs, 0)
	}
	s.reading = true
	return err
}

// Close discards the records.
func (s *Sorter) Close() error {
	file := s.file
	*s = Sorter{}
	if file == nil {
		return nil
	}
	return file.Close()
}

type runHeap []*Records

func (h runHeap) Len() int           { return len(h) }
func (h runHeap) Less(i, j int) bool { return bytes.Compare(h[i].record, h[j].record) < 0 }
func (h runHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *runHeap) Push(run any)      { *h = append(*h, run.(*Records)) }

func (h *runHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
