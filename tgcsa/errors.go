package tgcsa

import (
	"errors"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/spool"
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
	// ErrDamaged means that the file was cut short or changed. Each part is
	// checked when first needed, so any query can return it.
	ErrDamaged = wire.ErrDamaged
	// ErrLocked means that another writer is changing the file.
	ErrLocked = atomicfile.ErrLocked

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
	// ErrOverlap means that two contacts of one edge overlap, which the layout cannot hold.
	ErrOverlap = spool.ErrOverlap
)
