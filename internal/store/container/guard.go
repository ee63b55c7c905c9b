package container

import (
	"os"
	"sort"
	"sync"
	"unsafe"

	"github.com/bits-and-blooms/bitset"
)

// CheckWhole makes Guard do nothing, so that each part is checked whole when it is
// first viewed. It is for a process in which something else handles memory faults,
// such as an interpreter or a debugger. Set it before opening a file.
var CheckWhole = os.Getenv("TGCSA_CHECK_WHOLE") != ""

// guard keeps the pages of a mapping unreadable until their blocks are checked.
//
// A reader that touches such a page gets a memory fault, calls Admit, and tries
// again. So no structure, in Go or in assembly, can read an unchecked byte, and
// none spends an instruction on asking.
type guard struct {
	file *File
	unit int64 // a block, or a page if that is larger

	mu        sync.Mutex
	admitted  *bitset.BitSet // by unit
	parts     []guardedPart  // in file order
	faults    int
	last      *guardedPart // where the last fault was
	partsLeft int
}

type guardedPart struct {
	Part
	faults int
	fresh  int64 // bytes admitted since it was last evicted
	left   bool  // faults have moved on from it before
}

// Trying again costs a reader its work so far, so one that keeps faulting in a part
// is given ever more of it at a time.
const (
	singleFaults      = 96
	faultsPerDoubling = 8
	leastWidestRun    = 1 << 20
	// mostFaults keeps the pieces of the mapping far below any system's limit.
	mostFaults = 8 << 10
	// evictAfter is as much of a part as may stay resident once faults move on.
	evictAfter = 1 << 20
	// residentParts is how many parts a first pass may leave in memory.
	residentParts = 6
)

// Guard switches a file that nobody is reading yet to checking by blocks.
func (f *File) Guard() {
	// Where the system refuses, parts are still checked whole.
	if CheckWhole || f.mapped == nil || f.trusted || f.Version() == 1 || protect(f.mapped, false) != nil {
		return
	}
	g := &guard{file: f, unit: int64(max(blockSize, os.Getpagesize()))}
	g.admitted = bitset.New(uint((f.Size() + g.unit - 1) / g.unit))
	for _, p := range inFileOrder(f.parts) {
		g.parts = append(g.parts, guardedPart{Part: p})
	}
	f.guard = g
}

// View is Read for a caller that runs with debug.SetPanicOnFault, and that answers
// a fault with Admit. After Guard it checks nothing itself.
func (f *File) View(p Part) ([]byte, error) {
	if f.guard == nil || p.at.length <= blockSize {
		return f.Read(p)
	}
	return f.bytes(p), nil
}

// Maps reports whether an address lies in the file's mapping.
func (f *File) Maps(address uintptr) bool {
	return f.mapped != nil && address-uintptr(unsafe.Pointer(&f.mapped[0])) < uintptr(len(f.mapped))
}

// Admit checks the block at an address in the mapping, and makes it readable. It
// returns false if it was readable already: another goroutine got there first, or
// else the fault has another cause.
func (f *File) Admit(address uintptr) (bool, error) {
	g := f.guard
	if g == nil {
		return false, nil
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	offset := int64(address - uintptr(unsafe.Pointer(&f.mapped[0])))
	if g.admitted.Test(uint(offset / g.unit)) {
		return false, nil
	}
	p := &g.parts[min(g.firstAfter(offset), len(g.parts)-1)]
	if g.last != p && g.last != nil {
		g.leave(g.last)
	}
	g.last, g.faults, p.faults = p, g.faults+1, p.faults+1
	run := g.unit << min(max(p.faults-singleFaults, 0)/faultsPerDoubling, 20)
	for run > max(leastWidestRun, p.at.length/64) {
		run /= 2
	}
	from, to := offset-offset%run, offset-offset%run+run
	err := g.admit(max(from, min(p.at.offset, offset)), min(to, max(p.at.end(), offset+1)))
	p.fresh += run
	if err == nil && p.faults > singleFaults && (g.faults > mostFaults || g.mostlyAdmitted(p.Part)) {
		err = g.admit(p.at.offset, p.at.end())
		// Now that the part is one piece again, it can come back on huge pages.
		f.Evict(p.Part)
	}
	return true, err
}

// leave lets go of a part's pages if a pass through many parts would pile them up.
// The system maps far more than a block at a fault, so even a few count.
func (g *guard) leave(p *guardedPart) {
	first := !p.left
	if first {
		p.left, g.partsLeft = true, g.partsLeft+1
	}
	if p.fresh > evictAfter || first && g.partsLeft > residentParts {
		g.file.Evict(p.Part)
		p.fresh = 0
	}
}

func (g *guard) mostlyAdmitted(p Part) bool {
	units := g.admitted.OnesBetween(uint(p.at.offset/g.unit), uint((p.at.end()+g.unit-1)/g.unit))
	return 2*int64(units)*g.unit > p.at.length
}

func (g *guard) admitPart(p Part) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.admit(p.at.offset, p.at.end())
}

// firstAfter returns the position of the first part that ends after an offset.
func (g *guard) firstAfter(offset int64) int {
	return sort.Search(len(g.parts), func(i int) bool { return g.parts[i].at.end() > offset })
}

// admit checks what parts have in the units that overlap [from, to), and makes
// those readable.
func (g *guard) admit(from, to int64) error {
	for unit, end := uint(from/g.unit), uint((to+g.unit-1)/g.unit); unit < end; unit++ {
		if g.admitted.Test(unit) {
			continue
		}
		first := unit
		for unit+1 < end && !g.admitted.Test(unit+1) {
			unit++
		}
		lo, hi := int64(first)*g.unit, min(int64(unit+1)*g.unit, g.file.Size())
		for i := g.firstAfter(lo); i < len(g.parts) && g.parts[i].at.offset < hi; i++ {
			if err := g.file.check(g.parts[i].Part, lo, hi, nil); err != nil {
				return err
			}
		}
		if err := protect(g.file.mapped[lo:hi], true); err != nil {
			return g.file.Wrap(err)
		}
		g.admitted.FlipRange(first, unit+1)
	}
	return nil
}
