package tgcsa

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/columnstore"
)

// Selection is the contacts of an index that match a window and some tests. Totals,
// series, exports, deletion, journeys and motifs all read one. It never changes,
// costs little to make, and is safe for concurrent use.
//
// The index finds the contacts of a span of time, and of a vertex or an edge that
// = names. The other tests are then tried on each of those.
type Selection struct {
	ix     *Index
	window Window
	narrow bool // something but the window restricts it
	tested bool

	source, target, start, end, duration bounds
	eithers                              []bounds // each must hold for one end or the other
	columns                              []columnFilter
}

type columnFilter struct {
	position int
	*columnstore.Filter
}

// Select returns the contacts that match the window and pass all the tests, except
// that several = on one name are alternatives.
func (ix *Index) Select(w Window, tests ...Test) (*Selection, error) {
	if _, err := w.span(); err != nil {
		return nil, err
	}
	s := ix.everything()
	s.window = w
	if len(tests) == 0 {
		return s, nil
	}
	s.narrow, s.tested = true, true
	if err := s.addTests(tests); err != nil {
		return nil, err
	}
	return s, nil
}

func (ix *Index) everything() *Selection {
	return &Selection{ix: ix, source: unbounded, target: unbounded, start: unbounded, end: unbounded, duration: unbounded}
}

// Index returns the index that the contacts are in.
func (s *Selection) Index() *Index { return s.ix }

// Window returns the window of [Index.Select], or of the last [Selection.Within].
func (s *Selection) Window() Window { return s.window }

// Filtered reports whether [Index.Select] was given any test.
func (s *Selection) Filtered() bool { return s.tested }

// Within returns those of the contacts that match another window too.
func (s *Selection) Within(w Window) (*Selection, error) {
	if _, err := w.span(); err != nil {
		return nil, err
	}
	within, box := *s, s.times()
	within.start.Ticks, within.end.Ticks = box.Starts, box.Ends
	within.window, within.narrow = w, s.narrow || s.window != Always()
	return &within, nil
}

// Starting returns those of the contacts that start in [from, to).
func (s *Selection) Starting(from, to int64) *Selection {
	starting := *s
	starting.narrow = true
	starting.start.Ticks = s.start.Intersect(layout.Ticks{First: from, Last: max(to, math.MinInt64+1) - 1})
	if to <= from {
		starting.start.First, starting.start.Last = 0, -1
	}
	return &starting
}

// Between returns those of the contacts that go from source to target, either of
// which may be [AnyVertex]. In an undirected index their order does not matter.
func (s *Selection) Between(source, target Vertex) *Selection {
	between := *s
	u, v := ordered(uint32(source), uint32(target), s.ix.settings.Undirected)
	between.narrow = s.narrow || u != layout.Any || v != layout.Any
	if s.ix.settings.Undirected && u != layout.Any && v == layout.Any {
		between.eithers = append(slices.Clip(s.eithers), bounds{Ticks: layout.Ticks{First: int64(u), Last: int64(u)}})
		return &between
	}
	if u != layout.Any {
		between.source.pin(int64(u))
	}
	if v != layout.Any {
		between.target.pin(int64(v))
	}
	return &between
}

// times returns the box, of any vertices, that the window and the tests on times allow.
func (s *Selection) times() layout.Box {
	span, _ := s.window.span()
	box := layout.Box{Source: layout.Any, Target: layout.Any, Starts: s.start.Ticks, Ends: s.end.Ticks}
	box.Starts.Last, box.Ends.First = min(box.Starts.Last, span.MaxStart), max(box.Ends.First, span.MinEnd)
	return box
}
