package edgelist

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Text is read on all cores like this:
//
//	cutter   reads and unpacks the file, and cuts it into blocks at line ends
//	workers  each read a block with a fork of the Reader, into a parcel
//	loader   takes the blocks in order, and adds each parcel to the builder
//
// A worker assumes that its block starts a row, and that the rows before it have
// left the reader's [bearings] as they last were. If either turns out wrong, or
// the block changes the bearings or has an error, the work is thrown away and the
// Reader itself reads the block. So the outcome is that of reading row by row.

// tuning is a variable so that small tests take every path, or only the careful one.
var tuning = struct {
	blockSize, surveyRows int
	careful, eager        bool // no quick path; workers even for a file that is all in memory
}{blockSize: 128 << 10, surveyRows: 1024}

// maxWorkers is about as many as one loader can keep up with.
const maxWorkers = 8

// bearings is all that one row can change about how the next is read.
type bearings struct {
	clock   tgcsa.Clock
	order   timetext.Order
	mark    byte
	charset rowreader.Charset
}

func (r *Reader) bearings() bearings {
	return bearings{r.times.clock, r.times.dates.Order, r.times.mark, r.in.text.Charset()}
}

// block is some lines, and what a worker made of them.
type block struct {
	text []byte
	err  error // why there are no more
	done chan struct{}

	assumed  bearings
	good     bool
	parcel   parcel
	lines    int64
	times    times
	found    findings
	evidence *evidence
	skipped  map[string]int64
	rejects  bytes.Buffer
}

// crew is the goroutines that work ahead in the current file.
type crew struct {
	file     *input // nil if they are not running
	ordered  chan *block
	free     chan *block
	quit     chan struct{}
	running  sync.WaitGroup
	bearings atomic.Pointer[bearings]
	blocks   []*block // kept for the next file
	taken    *block   // the one that the loader is at
	returned bool     // it is for the Reader itself to read
}

// crewMayRead reports whether the next row starts a block. It starts the crew if that is worth while.
func (l *loader) crewMayRead() bool {
	text := l.in.text
	if l.deferred != nil || l.events != nil || l.options.Op != "" {
		return false
	}
	if l.crew.file == nil && (tuning.eager || !text.Exhausted() && runtime.GOMAXPROCS(0) > 1) {
		l.startCrew()
	}
	return l.crew.file != nil && text.BetweenBlocks()
}

func (l *loader) startCrew() {
	c, workers := &l.crew, min(runtime.GOMAXPROCS(0), maxWorkers)
	for len(c.blocks) < 2*workers+2 {
		c.blocks = append(c.blocks, &block{parcel: parcel{rows: l.builder.NewRows()}})
	}
	c.file, c.taken, c.returned = l.in, nil, false
	c.ordered, c.free, c.quit = make(chan *block, len(c.blocks)), make(chan *block, len(c.blocks)), make(chan struct{})
	for _, b := range c.blocks {
		b.done = make(chan struct{}, 1)
		c.free <- b
	}
	c.bearings.Store(new(l.bearings()))
	work := make(chan *block, len(c.blocks))
	for range workers {
		fork := l.fork()
		c.running.Go(func() {
			for b := range work {
				b.good = b.err == nil && fork.readBlock(b, *c.bearings.Load())
				b.done <- struct{}{}
			}
		})
	}
	blocks := l.in.text.Divert(c.giveText)
	c.running.Go(func() { c.cut(blocks, work) })
}

func (c *crew) cut(blocks *rowreader.Blocks, work chan<- *block) {
	defer close(work)
	for err := error(nil); err == nil; {
		select {
		case <-c.quit:
			return
		case b := <-c.free:
			b.text, err = blocks.Next(b.text, tuning.blockSize)
			b.err = err
			c.ordered <- b
			work <- b
		}
	}
}

// next waits for the next block, and frees the one before.
func (c *crew) next() *block {
	if c.taken != nil {
		c.free <- c.taken
	}
	c.taken = <-c.ordered
	<-c.taken.done
	return c.taken
}

// giveText hands the Reader the text of a block, and drops the work on it.
func (c *crew) giveText() ([]byte, error) {
	if !c.returned {
		c.next()
	}
	c.returned = false
	return c.taken.text, c.taken.err
}

// stop ends the goroutines, after which nothing reads the file.
func (c *crew) stop() {
	if c.file != nil {
		close(c.quit)
		c.running.Wait()
		c.file = nil
	}
}

// takeBlock adds the rows of the next block, or leaves it to the Reader.
func (l *loader) takeBlock() error {
	c, now := &l.crew, l.bearings()
	if now != *c.bearings.Load() {
		c.bearings.Store(new(now))
	}
	b := c.next()
	if !b.good || b.assumed != now {
		c.returned = true
		l.in.text.Fetch()
		return nil
	}
	if err := l.flush(l.own, 0); err != nil {
		return err
	}
	l.absorb(b)
	before := l.in.text.Line()
	l.in.text.Skip(b.lines)
	b.parcel.from = l.in
	if err := l.flush(&b.parcel, before); err != nil {
		return err
	}
	return l.writeRejects(b.rejects.Bytes())
}

// absorb adds what a worker found in a block to what the reader has.
func (r *Reader) absorb(b *block) {
	r.report.Rows += int64(len(b.parcel.lines))
	for cause, count := range b.skipped {
		r.countSkipped(cause, count)
	}
	r.times.absorb(&b.times)
	r.in.found.add(b.found)
	if r.in.evidence != nil {
		r.in.evidence.absorb(b.evidence)
	}
}

// fork returns a Reader of blocks of the current file, which shares nothing that changes.
func (r *Reader) fork() *Reader {
	in := *r.in
	in.text = in.text.Fork()
	in.Table, in.spans, in.derived = in.text, slices.Clone(in.spans), slices.Clone(in.derived)
	for i := range in.derived {
		in.derived[i].value = slices.Clone(in.derived[i].value)
	}
	if in.evidence != nil {
		in.evidence = new(*in.evidence)
	}
	f := &Reader{ctx: r.ctx, options: r.options, in: &in, from: &in, times: r.times, isFork: true, begun: true, values: make([][]byte, len(r.values))}
	f.times.dates.Days = new(timetext.Days)
	f.row = Row{Weight: 1, Values: f.values}
	return f
}

// readBlock reads a whole block as the Reader would with those bearings, and
// reports whether all went well and left them as they were.
func (r *Reader) readBlock(b *block, assumed bearings) bool {
	in, p := r.in, &b.parcel
	if !in.text.Reset(b.text, assumed.charset) {
		return false
	}
	r.times.restart(assumed)
	in.found, r.report, r.expansion.count, r.expansion.next = findings{}, Report{}, 0, 0
	if in.evidence != nil {
		b.evidence = in.evidence.emptyIn(b.evidence)
		own := in.evidence
		defer func() { in.evidence = own }()
		in.evidence = b.evidence
	}
	b.rejects.Reset()
	if r.options.Rejects != nil {
		r.options.Rejects = &b.rejects
	}
	p.start(in, assumed.clock, in.timeset && !in.instants)
	r.updatePace()
	err := r.fill(p)
	b.assumed, b.lines, b.times, b.found, b.skipped = assumed, in.text.Line(), r.times, in.found, r.report.Skipped
	return errors.Is(err, errEndOfBlock) && r.bearings() == assumed
}

var (
	errEndOfBlock = errors.New("the block has ended")
	errNotForFork = errors.New("the row needs the Reader itself")
)

// fill packs rows until one cannot be, or the block ends.
func (r *Reader) fill(p *parcel) error {
	const mostRows, mostBytes = 1 << 16, 2 << 20 // lists can multiply them
	const rowsBetweenTries = 16
	for numbers, wait := r.readsNumbers(p), 0; ; wait-- {
		if numbers && wait <= 0 && r.quickly {
			before := len(p.lines)
			for r.packNumbers(p) {
			}
			if len(p.lines) == before {
				wait = rowsBetweenTries
			}
		}
		if !r.quickly || !r.quick() {
			err := r.nextInFile()
			switch {
			case errors.Is(err, io.EOF):
				return errEndOfBlock
			case err != nil:
				return err
			case r.row.Start == unbounded || len(p.lines) > mostRows || p.bytes > mostBytes:
				return errNotForFork
			}
			p.bytes += r.row.size()
		}
		if err := p.pack(&r.row, r.line); err != nil {
			return err
		}
	}
}
