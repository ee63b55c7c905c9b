package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
	"unsafe"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/motif"
)

// call is one request from Python. Its words are separated by zero bytes: a verb,
// the number of an index, and then "=argument" or "flag=value" for each.
type call struct {
	verb, handle string
	arguments    []string
	flags        []flag
	arrays       [][]byte

	reply []byte
	parts [][]byte

	// These are set only if the call has a goroutine.
	cancel context.CancelFunc
	over   chan struct{}
	input  chan []byte
}

type flag struct{ name, value string }

var calls sync.Map // *call by number

func callOf(id int64) *call {
	c, _ := calls.Load(id)
	return c.(*call)
}

func newCall(text string) *call {
	words := strings.Split(text, "\x00")
	c := &call{verb: words[0], handle: words[1]}
	for _, word := range words[2:] {
		name, value, _ := strings.Cut(word, "=")
		if name == "" {
			c.arguments = append(c.arguments, value)
		} else {
			c.flags = append(c.flags, flag{name, value})
		}
	}
	return c
}

// take removes a flag that the library's own parsers do not know, and returns its value or "".
func (c *call) take(name string) (value string) {
	c.flags = slices.DeleteFunc(c.flags, func(f flag) bool {
		if f.name == name {
			value = f.value
		}
		return f.name == name
	})
	return value
}

// moment is the longest that Python is kept from noticing a signal.
const moment = 25 * time.Millisecond

// start reports whether the call is over. Short ones stay on Python's thread, as
// waking another takes longer than they do.
func (c *call) start() (over bool) {
	switch c.verb {
	case "edge", "out", "in":
		filtered := slices.ContainsFunc(c.flags, func(f flag) bool { return f.name == "where" })
		if !filtered {
			c.finish(c.run(context.Background()))
			return true
		}
	case "recent":
		if len(c.arrays[0]) <= fewVertexBytes && c.tryBriefly() {
			return true
		}
	}
	var ctx context.Context
	ctx, c.cancel = context.WithCancel(context.Background())
	c.over, c.input = make(chan struct{}), make(chan []byte)
	go func() {
		defer close(c.over)
		c.finish(c.run(ctx))
	}()
	return false
}

// tryBriefly runs a call that can be repeated, and reports whether it ended in time.
func (c *call) tryBriefly() bool {
	ctx, cancel := context.WithTimeout(context.Background(), moment)
	defer cancel()
	trial := *c
	trial.flags = slices.Clone(c.flags)
	err := trial.run(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		return false
	}
	c.reply = trial.reply
	c.finish(err)
	return true
}

func (c *call) run(ctx context.Context) (err error) {
	defer func() {
		bug := recover()
		if bug != nil {
			err = fmt.Errorf("%w: %v", tgcsa.ErrBug, bug)
		}
	}()
	switch c.verb {
	case "open":
		return c.open()
	case "close":
		return closeIndex(c.handle)
	case "build", "append":
		return c.store(ctx)
	case "delete":
		return c.delete(ctx)
	case "compact":
		return c.compact(ctx)
	}
	ix, err := indexOf(c.handle)
	if err != nil {
		return err
	}
	if c.cancel != nil {
		defer context.AfterFunc(ix.alive, c.cancel)()
	}
	err = c.ask(ctx, ix)
	if err != nil && ix.alive.Err() != nil {
		return errClosed
	}
	return err
}

func (c *call) ask(ctx context.Context, ix *index) error {
	switch c.verb {
	case "recent":
		return c.recent(ctx, ix)
	case "labels":
		return c.labels(ix)
	case "lifetime":
		return c.lifetime(ix)
	}
	return c.answer(ctx, ix)
}

// wait reports whether the call is over.
func (c *call) wait() bool {
	if c.over == nil {
		return true
	}
	select {
	case <-c.over:
		return true
	case <-time.After(moment):
		return false
	}
}

// stop cancels the call and waits for it. One that has borrowed no arrays is left
// behind after a while, as it may be stuck in the system, opening a pipe for example.
func (c *call) stop() {
	if c.over == nil {
		return
	}
	c.cancel()
	var patience <-chan time.Time
	if len(c.arrays) == 0 {
		patience = time.After(2 * time.Second)
	}
	select {
	case <-c.over:
	case <-patience:
	}
}

// feed hands over a copy of some of data, because Python may leave before it is read.
func (c *call) feed(data []byte) (taken int) {
	some := slices.Clone(data[:min(len(data), 1<<20)])
	if len(some) == 0 {
		close(c.input)
		return 0
	}
	select {
	case c.input <- some:
		return len(some)
	case <-c.over:
		return -1
	case <-time.After(moment):
		return 0
	}
}

// fedReader reads what a call is fed.
type fedReader struct {
	ctx   context.Context
	input chan []byte
	rest  []byte
}

func (r *fedReader) Read(p []byte) (int, error) {
	if len(r.rest) == 0 {
		select {
		case r.rest = <-r.input:
		case <-r.ctx.Done():
			return 0, r.ctx.Err()
		}
	}
	if len(r.rest) == 0 {
		return 0, io.EOF
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

func (c *call) replyWith(value any) (err error) {
	c.reply, err = json.Marshal(value)
	return err
}

var errTooLarge = errors.New("the answer does not fit in memory")

// errorKinds names the errors that have an exception of their own in Python.
var errorKinds = []struct {
	name string
	err  error
}{
	{"closed", tgcsa.ErrClosed},
	{"vertex", tgcsa.ErrUnknownVertex},
	{"damaged", tgcsa.ErrDamaged},
	{"format", tgcsa.ErrNotIndex},
	{"format", tgcsa.ErrWrongKind},
	{"format", tgcsa.ErrTooNew},
	{"locked", tgcsa.ErrLocked},
	{"memory", errTooLarge},
	{"memory", motif.ErrMemory},
	{"usage", tgcsa.ErrOptions},
	{"usage", tgcsa.ErrWindow},
	{"usage", tgcsa.ErrLength},
	{"usage", tgcsa.ErrTest},
	{"usage", tgcsa.ErrUnknownColumn},
	{"usage", motif.ErrUndirected},
	{"missing", fs.ErrNotExist},
	{"exists", fs.ErrExist},
	{"permission", fs.ErrPermission},
}

func kindOf(err error) string {
	for _, kind := range errorKinds {
		if errors.Is(err, kind.err) {
			return kind.name
		}
	}
	switch {
	case errors.As(err, new(request.UsageError)):
		return "usage"
	case errors.As(err, new(syscall.Errno)):
		return "system"
	}
	return "other"
}

func (c *call) finish(err error) {
	if err != nil {
		c.parts = nil
		_ = c.replyWith(map[string]string{"error": kindOf(err), "message": err.Error()}) // strings always marshal
	}
	if c.reply == nil {
		c.reply = []byte("null")
	}
}

// recast views the memory of a slice of numbers as another type.
func recast[To, From any](items []From) []To {
	var to To
	var from From
	size := uintptr(len(items)) * unsafe.Sizeof(from)
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(items))), size/unsafe.Sizeof(to))
}
