package tgcsa

import (
	"errors"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
)

// The errors of this package wrap these where they apply; test with [errors.Is].
var (
	// ErrNotIndex means that tgcsa did not write the file.
	ErrNotIndex = container.ErrForeign
	// ErrWrongKind means that the file is tgcsa's but holds another kind of data.
	ErrWrongKind = container.ErrWrongKind
	// ErrTooNew means that a later release wrote the file.
	ErrTooNew = container.ErrTooNew
	// ErrDamaged means that the file was cut short or changed. Each block is
	// checked when first needed, so any query can return it.
	ErrDamaged = wire.ErrDamaged
	// ErrLocked means that another writer is changing the file.
	ErrLocked = atomicfile.ErrLocked
	// ErrNotDurable means that a change is stored and readers see it, but that it is
	// not known to be on disk: do not make it again. After any other error of
	// [Builder.Commit], [Delete] or [Compact], nothing has changed.
	ErrNotDurable = atomicfile.ErrNotDurable
	// ErrBug means that a query went wrong on a file that passes [Index.Verify].
	ErrBug = errors.New("a fault in tgcsa, not in the file")

	// ErrClosed means that the value was used after Close.
	ErrClosed = errors.New("already closed")
	// ErrUnknownVertex means that a label or a Vertex is not in the graph.
	ErrUnknownVertex = errors.New("no such vertex")
	// ErrWindow means that a window is empty, or does not suit the query.
	ErrWindow = errors.New("bad time window")
	// ErrOptions means that an option is out of range or contradicts another.
	ErrOptions = errors.New("bad option")
	// ErrLength means that a text is not a usable length of time.
	ErrLength = errors.New("bad length of time")
	// ErrEmpty means that a new index got no contacts.
	ErrEmpty = errors.New("there are no contacts to index")
	// ErrMismatch means that appended contacts do not fit the index.
	ErrMismatch = errors.New("the new contacts do not fit the index")
	// ErrOverlap meant that two contacts of one edge overlap, which a layout could not hold.
	//
	// Deprecated: every layout holds overlaps, so nothing returns it.
	ErrOverlap = errors.New("contacts overlap on one edge")
	// ErrUnknownColumn means that a name is not that of a kept column.
	ErrUnknownColumn = errors.New("no such column")
	// ErrTest means that a [Test] is malformed, or does not suit what it names.
	ErrTest = errors.New("bad test")
)
