package motif

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// counter is one count: contacts are added in time order, and then it is run once.
type counter struct {
	ctx      context.Context
	delta    uint64
	memory   int64 // what the budget leaves for the log, the workers and the entries
	spent    int64 // the rest of the budget
	progress progress

	log     contactLog
	degrees []uint32 // each vertex's contacts, up to tooMany
	owned   []uint32 // those of them that it owns
	corners *cornerCounts

	workers []*worker
	entries list // the room for blocks
	lists   block
}

// worker is what one goroutine counts with.
type worker struct {
	grouper
	stars     starCounts
	triangles octet
	_         [64]byte // keeps two workers off one cache line
}

// What the memory goes to, in bytes.
const (
	bytesPerVertex     = 5 * 4   // two counts, and starts in three blocks
	bytesPerCorner     = 8 * 8   // only when counting by vertex
	bytesPerTable      = 36 * 16 // likewise, for tablesAtOnce
	bytesPerLogged     = 16
	bytesPerEntry      = 16 + 16 // and an edge, should each contact have its own
	workerBytesVertex  = 4
	workerBytesContact = 16 + 4 // of the busiest vertex

	tablesAtOnce = 2048
	tooMany      = 1 << 31 // contacts for one vertex, or one block
)

func newCounter(ctx context.Context, vertices int, delta int64, options Options, perVertex bool) (*counter, error) {
	c := &counter{ctx: ctx, delta: uint64(delta), spent: int64(vertices) * bytesPerVertex}
	c.progress.report = options.Progress
	if perVertex {
		c.spent += int64(vertices)*bytesPerCorner + int64(min(vertices, tablesAtOnce))*bytesPerTable
	}
	c.memory = options.Memory - c.spent
	if c.memory <= 0 {
		return nil, fmt.Errorf("%w: %d vertices need more than %d MiB", ErrMemory, vertices, mebibytes(c.spent))
	}
	// With a fifth for the log, it spills at about the size where blocks start to.
	room := int(c.memory / 5 / bytesPerLogged)
	pageSize := min(room/4+1, 1<<16)
	c.log = contactLog{dir: options.TempDir, room: room - pageSize, pageSize: pageSize}
	c.degrees, c.owned = make([]uint32, vertices), make([]uint32, vertices)
	if perVertex {
		c.corners = &cornerCounts{low: make([][8]atomic.Uint64, vertices), high: map[uint32][8]uint64{}}
	}
	return c, nil
}

func mebibytes(bytes int64) int64 { return (bytes + 1<<20 - 1) >> 20 }

func (c *counter) add(source, target uint32, start int64) error {
	if source == target {
		return nil
	}
	c.degrees[source] = min(c.degrees[source]+1, tooMany)
	c.degrees[target] = min(c.degrees[target]+1, tooMany)
	return c.log.add(contact{time: uint64(start) + 1<<63, source: source, target: target})
}

// prepare ends the adding, and shares out the memory.
func (c *counter) prepare() error {
	if err := c.log.flush(); err != nil {
		return err
	}
	err := c.log.each(c.ctx, func(contacts []contact) {
		for _, contact := range contacts {
			owner, _ := ownedBy(contact, c.degrees)
			c.owned[owner]++
		}
	})
	if err != nil {
		return err
	}
	busiest, mostOwned := int64(slices.Max(c.degrees)), int64(slices.Max(c.owned))
	leastEntries := max(busiest, 2*mostOwned)
	if leastEntries >= tooMany {
		return fmt.Errorf("a vertex has %d contacts or more, which is too many to count motifs", busiest)
	}
	perWorker := int64(len(c.degrees))*workerBytesVertex + busiest*workerBytesContact
	free := c.memory - c.memory/5
	least := perWorker + leastEntries*bytesPerEntry
	if free < least {
		return fmt.Errorf("%w: a vertex has %d contacts, so counting needs %d MiB", ErrMemory, busiest, mebibytes(c.spent+least*5/4+4))
	}
	// Further workers may take half of what is to spare.
	workers := min(int64(runtime.GOMAXPROCS(0)), 1+(free-least)/2/perWorker, 1+c.log.length/contactsPerWorker)
	for range workers {
		g := grouper{slots: make([]uint32, len(c.degrees)), ends: make([]uint32, busiest), grouped: make(list, busiest)}
		c.workers = append(c.workers, &worker{grouper: g})
	}
	c.entries = heaptune.Large[entry](int(min((free-workers*perWorker)/bytesPerEntry, 2*c.log.length, tooMany-1)))
	return nil
}

// contactsPerWorker is the fewest that are worth a goroutine. Tests lower it.
var contactsPerWorker int64 = 4096

// eachVertex shares the vertices among the workers. Visit returns the work that it did, for the progress.
func (c *counter) eachVertex(vertices vertexRange, visit func(w *worker, v uint32) int) error {
	// Small turns even out the load, as a few vertices have most of the contacts.
	turn := min(1+(vertices.to-vertices.from)/uint32(128*len(c.workers)), 256)
	var taken atomic.Uint32
	taken.Store(vertices.from)
	parallel.Shares(len(c.workers), len(c.workers), func(i, _, _ int) {
		for c.ctx.Err() == nil {
			to := taken.Add(turn)
			if to-turn >= vertices.to {
				return
			}
			work := 0
			for v := to - turn; v < min(to, vertices.to); v++ {
				work += visit(c.workers[i], v)
			}
			c.progress.done.Add(int64(work))
			if i == 0 { // the caller's goroutine
				c.progress.show()
			}
		}
	})
	c.progress.show()
	return c.ctx.Err()
}

// total counts the motifs of the whole graph.
func (c *counter) total() (Table, error) {
	var t Table
	if err := c.prepare(); err != nil {
		return Table{}, err
	}
	if err := c.countTriangles(); err != nil {
		return Table{}, err
	}
	if err := c.addStars(&t); err != nil {
		return Table{}, err
	}
	for _, w := range c.workers {
		t.add(&triangleShape, &w.triangles)
	}
	return t, nil
}

// perVertex counts the motifs of each vertex.
func (c *counter) perVertex(visit func(v uint32, t *Table) error) error {
	if err := c.prepare(); err != nil {
		return err
	}
	if err := c.countTriangles(); err != nil {
		return err
	}
	return c.visitVertices(visit)
}

// stage is a part of the work, as a range of thousandths.
type stage struct{ from, to int64 }

var (
	readStage     = stage{0, 200}
	triangleStage = stage{200, 650}
	starStage     = stage{650, 1000}
)

// progress turns the work done in each stage into one rising figure.
type progress struct {
	report      func(done, total int64)
	stage       stage
	work, shown int64
	done        atomic.Int64
}

func (p *progress) begin(s stage, work int64) {
	p.stage, p.work = s, work
	p.done.Store(0)
}

func (p *progress) show() {
	if p.report == nil {
		return
	}
	reached := p.stage.to
	if p.work > 0 {
		reached = p.stage.from + (p.stage.to-p.stage.from)*p.done.Load()/p.work
	}
	if reached > p.shown {
		p.shown = reached
		p.report(reached, starStage.to)
	}
}
