package tgcsa

import (
	"errors"
	"fmt"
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
	_         [64]byte // keeps the sessions of two cores off one cache line
	scratch   layout.Scratch
	counter   uint32
	stale     uintptr // where this query last faulted in a block that was checked already
	verifying bool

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

// read runs work, which alone may touch the mapping. A block cannot be read until
// it is checked, so work may be cut off at any access and run again: it must start
// afresh, or note its progress only once a step is whole.
func (ix *Index) read(work func(*session) error) error {
	s := sessions.Get().(*session)
	count := &ix.users.counts[s.counter%uint32(len(ix.users.counts))]
	count.Add(1)
	err := errIndexClosed
	if ix.users.open.Load() {
		s.stale, s.verifying = 0, false
		panicked := debug.SetPanicOnFault(true)
		for again := true; again; {
			again, err = ix.attempt(s, work)
		}
		debug.SetPanicOnFault(panicked)
	}
	count.Add(-1)
	sessions.Put(s)
	return err
}

var errIndexClosed = fmt.Errorf("the index is %w", ErrClosed)

func (ix *Index) attempt(s *session, work func(*session) error) (again bool, err error) {
	finished := false
	defer func() {
		if !finished {
			again, err = ix.explain(s, recover())
		}
	}()
	err = work(s)
	finished = true
	return false, err
}

// explain turns a panic into another attempt, or an error that says whose fault it is.
func (ix *Index) explain(s *session, cause any) (again bool, err error) {
	if fault, ok := cause.(interface{ Addr() uintptr }); ok && ix.file.Maps(fault.Addr()) {
		admitted, err := ix.file.Admit(fault.Addr())
		if admitted || err != nil {
			return err == nil, err
		}
		if s.stale == fault.Addr() {
			return false, ix.file.Wrap(wire.Damaged("it was cut short while open, or its disk failed"))
		}
		s.stale = fault.Addr()
		return true, nil
	}
	if s.verifying {
		return false, ix.file.Wrap(wire.Damaged("its contents make no sense (%v)", cause))
	}
	// No checksum catches bytes that went wrong before it was taken, but Verify does.
	ix.verdict.once.Do(func() { ix.verdict.err = ix.verifyContents() })
	if errors.Is(ix.verdict.err, ErrDamaged) || errors.Is(ix.verdict.err, ErrClosed) {
		return false, ix.verdict.err
	}
	return false, fmt.Errorf("%w; please report it: %v\n%s", ErrBug, cause, debug.Stack())
}

// verdict is whether the file is sound, once a panic has raised the question.
type verdict struct {
	once sync.Once
	err  error
}
