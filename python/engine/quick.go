package main

import (
	"bytes"
	"math"
	"strings"
	"sync"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// A plain edge, out or in takes the index less time than its words take to write and
// read. So those come in binary first. Whatever is odd about one, an error too, is
// declined, and Python then asks again in words.

const declined = -1

// quickQuestion is laid out as _quick.py packs it. A time that was not given is NaN.
type quickQuestion struct {
	op           int64
	at, from, to float64 // whole numbers, or for dates Unix seconds to the microsecond
}

var quickOps = [...]request.Op{request.Edge, request.Out, request.In}

type quickWorkspace struct {
	answer request.Answer
	labels texts
}

var quickWorkspaces = sync.Pool{New: func() any { return new(quickWorkspace) }}

// answer takes a handle and the labels, between zero bytes. It returns 0 or 1 for an
// edge. Otherwise it fills room with labels, each before a zero byte, and returns their size.
func (q *quickQuestion) answer(words string, room []byte) int {
	handle, labels, _ := strings.Cut(words, "\x00")
	ix, err := indexOf(handle)
	if err != nil {
		return declined
	}
	query, ok := q.resolve(ix, labels)
	if !ok {
		return declined
	}
	w := quickWorkspaces.Get().(*quickWorkspace)
	defer quickWorkspaces.Put(w)
	size, err := query.Run(ix.Index, &w.answer)
	switch {
	case err != nil:
		return declined
	case query.Op == request.Edge:
		return size
	}
	w.labels = texts{append(w.labels.offsets[:0], 0), w.labels.data[:0]}
	if 2*size > len(room) || ix.appendLabels(&w.labels, w.answer.Vertices) != nil {
		return declined
	}
	return w.labels.copyEnded(room)
}

func (q *quickQuestion) resolve(ix *index, labels string) (query request.Query, ok bool) {
	query.Op = quickOps[q.op]
	first, second, two := strings.Cut(labels, "\x00")
	if two != (query.Op == request.Edge) || strings.IndexByte(second, 0) >= 0 {
		return query, false
	}
	var err error
	query.U, err = ix.Lookup(first)
	if two && err == nil {
		query.V, err = ix.Lookup(second)
	}
	query.Window, ok = q.window(ix.Clock())
	return query, ok && err == nil
}

func (q *quickQuestion) window(clock tgcsa.Clock) (w tgcsa.Window, ok bool) {
	hasFrom, hasTo := !math.IsNaN(q.from), !math.IsNaN(q.to)
	if !math.IsNaN(q.at) {
		tick, _ := clock.Floor(timeOf(q.at))
		return tgcsa.At(tick), !hasFrom && !hasTo
	}
	if !hasFrom && !hasTo {
		return tgcsa.Always(), true
	}
	from, to := int64(math.MinInt64), int64(tgcsa.Forever)
	if hasFrom {
		from, _ = clock.Floor(timeOf(q.from))
	}
	if hasTo {
		to = clock.Ceil(timeOf(q.to))
	}
	return tgcsa.During(from, to), !hasFrom || !hasTo || q.from < q.to
}

func timeOf(x float64) tgcsa.Time {
	whole := math.Floor(x)
	return tgcsa.Time{Whole: int64(whole), Nanos: int32((x-whole)*1e6+0.5) * 1000}
}

// copyEnded writes each text and a zero byte, and returns how many bytes that took.
func (t *texts) copyEnded(room []byte) (size int) {
	if len(t.data)+len(t.offsets) > len(room) || bytes.IndexByte(t.data, 0) >= 0 {
		return declined
	}
	for i := range len(t.offsets) - 1 {
		size += copy(room[size:], t.at(i)) + 1
		room[size-1] = 0
	}
	return size
}
