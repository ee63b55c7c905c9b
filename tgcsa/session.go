package tgcsa

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// users counts the queries that are reading an index's mapping, so that Close
// never pulls it from under one. A single counter would bounce between cores
// on every query, so each session has one of many.
type users struct {
	open   atomic.Bool
	counts [64]struct {
		_ [120]byte
		atomic.Int64
	}
}

// shut turns new queries away and waits for running ones. It reports whether
// the index was open.
func (u *users) shut() bool {
	wasOpen := u.open.Swap(false)
	for i := range u.counts {
		for u.counts[i].Load() != 0 {
			time.Sleep(50 * time.Microsecond)
		}
	}
	return wasOpen
}

// session is the working memory of one query at a time.
type session struct {
	_        [64]byte // keeps the sessions of two cores off one cache line
	scratch  layout.Scratch
	counter  uint32
	panicked bool // the goroutine's earlier setting for memory faults

	found, spareVertices []uint32
	edges                []layout.Edge
	keys, spare          []uint64
	marks                []uint64
	contacts             []layout.Contact
	keepContacts         func([]layout.Contact) bool // appends to contacts; made once, as a closure allocates
	_                    [64]byte
}

var (
	sessionsMade atomic.Uint32
	sessions     = sync.Pool{New: func() any {
		s := &session{counter: sessionsMade.Add(1)}
		s.keepContacts = func(batch []layout.Contact) bool {
			s.contacts = append(s.contacts, batch...)
			return true
		}
		return s
	}}
)

// begin starts a use of the mapping. On success the caller defers end.
func (ix *Index) begin() (*session, error) {
	s := sessions.Get().(*session)
	count := &ix.users.counts[s.counter%uint32(len(ix.users.counts))]
	if count.Add(1); !ix.users.open.Load() {
		count.Add(-1)
		sessions.Put(s)
		return nil, fmt.Errorf("the index is %w", ErrClosed)
	}
	s.panicked = debug.SetPanicOnFault(true)
	return s, nil
}

// end finishes what begin started. It reports two things as damage that no
// checksum can catch: a file cut short while mapped, and bytes that were
// checksummed after they went wrong.
func (ix *Index) end(s *session, err *error) {
	debug.SetPanicOnFault(s.panicked)
	ix.users.counts[s.counter%uint32(len(ix.users.counts))].Add(-1)
	switch fault := recover().(type) {
	case nil:
		sessions.Put(s)
	case runtime.Error:
		*err = ix.file.Wrap(wire.Damaged("its contents make no sense, or it changed while open (%v)", fault))
	default:
		panic(fault)
	}
}
