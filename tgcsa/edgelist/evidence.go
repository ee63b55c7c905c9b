package edgelist

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// evidence gathers what the values of a file with no header say about its
// columns. It can only object to the usual reading, never choose another.
type evidence struct {
	at        [4]int // the columns taken for source, target, start and end
	columns   [4]profile
	count     int  // how many of them there are
	weights   bool // the rows are for weights, so a fourth column may hold those
	rows      int64
	backwards int64 // rows whose fourth number is below the third
	dwarfed   int64 // rows whose fourth is over a thousand times the third
	farApart  int64 // rows whose fourth could be a Unix time, and third could not

	settled                     bool // the first rows have shown which columns may hold dates
	relationSecond, clockFourth bool // what the first rows look like
}

// profile sums up one column.
type profile struct {
	dates, words   int64
	numbers        int64
	low, high      int64
	first, last    int64
	fell           bool // a number was below the one before
	offGrid        bool // a number was no multiple of sensorPeriod
	dateless       bool // it holds labels, which are spared the cost of being tried as dates
	distinctHashes [1 << 10]uint64
}

const (
	sensorPeriod = 20          // seconds between the readings of proximity sensors
	unixTimes    = 100_000_000 // 1973: ids and weights are seldom above, and Unix times seldom below
)

func newEvidence(at columns, want Want) *evidence {
	e := &evidence{at: [4]int(at[:4]), count: 3, weights: want == Weights}
	if at.has(end) {
		e.count = 4
	}
	for i := range e.columns {
		e.columns[i].empty(false)
	}
	return e
}

func (p *profile) empty(dateless bool) {
	*p = profile{low: math.MaxInt64, high: math.MinInt64, last: math.MinInt64, dateless: dateless}
}

// emptyIn returns evidence for later rows of the same file, in the memory of other if that is not nil.
func (e *evidence) emptyIn(other *evidence) *evidence {
	if other == nil {
		other = new(evidence)
	}
	other.at, other.count, other.settled = e.at, e.count, true
	other.rows, other.backwards, other.dwarfed, other.farApart = 0, 0, 0, 0
	for i := range e.columns {
		other.columns[i].empty(e.columns[i].dateless)
	}
	return other
}

// absorb adds the evidence of the rows that come next.
func (e *evidence) absorb(later *evidence) {
	e.rows += later.rows
	e.backwards += later.backwards
	e.dwarfed += later.dwarfed
	e.farApart += later.farApart
	for i := range e.columns[:e.count] {
		e.columns[i].absorb(&later.columns[i])
	}
}

func (p *profile) absorb(later *profile) {
	p.dates += later.dates
	p.words += later.words
	if later.numbers == 0 {
		return
	}
	if p.numbers == 0 {
		p.first = later.first
	}
	p.numbers += later.numbers
	p.low, p.high = min(p.low, later.low), max(p.high, later.high)
	p.fell, p.last = p.fell || later.fell || later.first < p.last, later.last
	p.offGrid = p.offGrid || later.offGrid
	for i, word := range &later.distinctHashes {
		p.distinctHashes[i] |= word
	}
}

func (p *profile) add(n int64) {
	if p.numbers == 0 {
		p.first = n
	}
	p.numbers++
	p.low, p.high = min(p.low, n), max(p.high, n)
	p.fell, p.last = p.fell || n < p.last, n
	p.offGrid = p.offGrid || n%sensorPeriod != 0
	hash := uint64(n) * 0x9E3779B97F4A7C15 >> 48
	p.distinctHashes[hash/64] |= 1 << (hash % 64)
}

// addLine is addRecord for a plain line whose times are read. Integers has those
// that are just digits.
func (e *evidence) addLine(text []byte, spans []rowreader.Span, integers [2]int64) {
	from, fromOK := timetext.Digits(spans[e.at[0]].Of(text))
	to, toOK := timetext.Digits(spans[e.at[1]].Of(text))
	e.rows++
	if fromOK && toOK {
		e.columns[0].add(from)
		e.columns[1].add(to)
	} else {
		e.addCell(0, spans[e.at[0]].Of(text))
		e.addCell(1, spans[e.at[1]].Of(text))
	}
	numbers := 0
	for i, n := range integers[:e.count-2] {
		if n != noInteger {
			e.columns[2+i].add(n)
			numbers++
		} else if e.addTime(2+i, spans[e.at[2+i]].Of(text)) {
			numbers++
		}
	}
	if numbers == 2 {
		e.compare()
	}
}

// addNumbers is addLine for columns of numbers. There may be no ends.
func (e *evidence) addNumbers(sources, targets, starts, ends []int64) {
	e.rows += int64(len(starts))
	for i := range starts {
		e.columns[0].add(sources[i])
		e.columns[1].add(targets[i])
		e.columns[2].add(starts[i])
		if ends != nil {
			e.columns[3].add(ends[i])
			e.compare()
		}
	}
}

// addTime is addCell for a cell that is known to be a time, or empty.
func (e *evidence) addTime(column int, cell []byte) (isNumber bool) {
	p := &e.columns[column]
	if len(cell) > 7 && cell[4] == '-' && !p.dateless {
		p.dates++
		return false
	}
	return e.addCell(column, cell)
}

func (e *evidence) addRecord(record *rowreader.Record) {
	e.rows++
	numbers := 0
	for i, position := range e.at[:e.count] {
		if e.addCell(i, record.Cell(position)) && i >= 2 {
			numbers++
		}
	}
	if numbers == 2 {
		e.compare()
	}
}

func (e *evidence) addCell(column int, cell []byte) (isNumber bool) {
	p, text := &e.columns[column], rowreader.View(cell)
	n, err := timetext.ParseNumber(text, 0)
	switch {
	case err == nil:
		p.add(n.Whole)
	case !p.dateless && len(text) >= len("1/1/24") && hasDigit(cell) && timetext.IsDate(text):
		p.dates++
	case !timetext.IsOpen(text):
		p.words++
		p.dateless = p.dateless || !e.settled && p.words >= 1000+4*p.dates
	}
	return err == nil
}

func (e *evidence) compare() {
	third, fourth := e.columns[2].last, e.columns[3].last
	if fourth < third {
		e.backwards++
	} else if fourth >= unixTimes && third < min(fourth/20, unixTimes) {
		e.farApart++
	}
	if fourth/1000 > max(third, -third, 1) {
		e.dwarfed++
	}
}

func (e *evidence) most(n int64) bool { return 2*n > e.rows }

func (p *profile) size() float64 { return max(math.Abs(float64(p.low)), math.Abs(float64(p.high)), 1) }

// distinct is about the number of different values, while they are few.
func (p *profile) distinct() (n int) {
	for _, word := range p.distinctHashes {
		n += bits.OnesCount64(word)
	}
	return n
}

// sparse reports whether some values, each seen often, leave most of their range unused.
func (p *profile) sparse() bool {
	n := float64(p.distinct())
	return n >= 10 && 2*n < float64(p.high)-float64(p.low) && 4*n < min(float64(p.numbers), 64*float64(len(p.distinctHashes)))
}

// overlap is the share of their distinct numbers that two columns have in common.
func overlap(a, b *profile) float64 {
	var both, either int
	for i, word := range a.distinctHashes {
		both += bits.OnesCount64(word & b.distinctHashes[i])
		either += bits.OnesCount64(word | b.distinctHashes[i])
	}
	return float64(both) / float64(max(either, 1))
}

// timeIsFirst reports whether the rows look like time, source, target. A rising
// first column is not enough, since files are often sorted by source: the
// second and third must also be more alike than the first and second.
func (e *evidence) timeIsFirst() bool {
	first, second, third := &e.columns[0], &e.columns[1], &e.columns[2]
	switch {
	case e.most(first.dates):
		return !e.most(third.dates)
	case !e.most(first.numbers):
		return false
	case e.most(third.words):
		return e.most(second.words)
	case !e.most(second.numbers) || !e.most(third.numbers):
		return false
	}
	ids := max(second.size(), third.size())
	if first.likeUnixTimes() && ids < unixTimes && (!first.fell || third.fell) {
		return e.rows > 1
	}
	if ids > 10*min(second.size(), third.size()) {
		return false
	}
	three, shared := e.count == 3, overlap(second, third)
	if first.fell {
		// With no order to go by, the likeness must be one that targets and times
		// would hardly have by chance.
		unlikely := !first.offGrid && second.offGrid || second.sparse() || shared >= 0.85 && second.distinct() >= 20 && first.size() > 4*ids
		return e.rows >= 20 && third.fell && shared >= 0.6 && overlap(first, second) < shared/3 && unlikely && (three || e.most(e.backwards))
	}
	rises := first.high > first.low
	farAbove := float64(first.low) > 10*ids && first.low < unixTimes && (first.low >= 10_000 && third.low >= 10 || three && rises && e.rows >= 3)
	above := three && (rises && float64(first.low) > 2*ids || e.rows >= 8 && first.size() > 4*ids && (shared > 0.2 || e.rows < 100))
	onSensorGrid := e.rows >= 4 && !first.offGrid && second.offGrid && third.offGrid && first.high >= first.low+2*sensorPeriod &&
		(ids < 2*float64(min(second.low, third.low)) || shared > 0.2 && e.rows >= 20)
	sameVertices := e.rows >= 20 && shared >= 0.6 && overlap(first, second) < shared/3 && (three || e.most(e.backwards))
	// A third column in order is itself a sign of a time, which only the strongest sign outweighs.
	return farAbove || third.fell && (above || onSensorGrid || sameVertices)
}

// likeUnixTimes reports whether all numbers lie from 1989 to 2049, in seconds or milliseconds.
func (p *profile) likeUnixTimes() bool {
	const from, to = 600_000_000, 2_500_000_000
	return from <= p.low && p.high < to || from*1000 <= p.low && p.high < to*1000
}

// weightIsThird reports whether the rows look like source, target, weight, time.
func (e *evidence) weightIsThird() bool {
	third, fourth := &e.columns[2], &e.columns[3]
	nearlyAll := func(n int64) bool { return n > e.rows*9/10 }
	switch {
	case e.most(fourth.dates):
		return e.most(third.numbers)
	case !e.most(third.numbers) || !nearlyAll(fourth.numbers) || fourth.high >= 1<<62:
		return false
	case fourth.low == fourth.high && e.rows > 1 && (!third.fell && third.low < third.high || fourth.low == math.MaxInt32 || fourth.low%1000 == 999 || fourth.low%1e6 == 0):
		return false // one far end for all, standing for never
	}
	const rating = 10
	beforeUnixTimes := nearlyAll(e.farApart) && third.size() < unixTimes
	dwarfed := e.rows >= 3 && nearlyAll(e.dwarfed) && third.size() <= 100*rating
	beforeRisingTimes := e.rows >= 20 && !fourth.fell && (third.fell || third.low == 1 && third.high == 1) && fourth.size() > 20*max(third.size(), rating)
	signs := e.rows >= 2 && third.low == -1 && third.high == 1 && third.distinct() == 2 && fourth.low > 2*rating
	return signs || beforeUnixTimes || dwarfed || beforeRisingTimes
}

// numberedRelations reports whether the rows look like subject, relation, object and time.
func (e *evidence) numberedRelations() bool {
	first, second, third, fourth := &e.columns[0], &e.columns[1], &e.columns[2], &e.columns[3]
	shared := overlap(first, third)
	return e.rows >= 20 && e.backwards > e.rows/100+2 && !fourth.fell && fourth.low < fourth.high && third.fell &&
		shared >= 0.4 && overlap(first, second) < shared/3 && 3*second.distinct() < third.distinct()
}

// objection returns the reason not to trust the usual reading, if there is one.
func (e *evidence) objection() error {
	a, b, c, d := e.at[0]+1, e.at[1]+1, e.at[2]+1, e.at[3]+1
	usual := fmt.Sprintf("--source %d --target %d --time %d", a, b, c)
	if e.count == 4 {
		usual = fmt.Sprintf("--source %d --target %d --start %d --end %d", a, b, c, d)
	}
	object := func(column int, likeness, flags string, positions ...any) error {
		return fmt.Errorf("there is no header, and column %d looks like %s: give %s\nto read the columns in the usual order, give %s", column, likeness, fmt.Sprintf(flags, positions...), usual)
	}
	second, third, fourth := &e.columns[1], &e.columns[2], &e.columns[3]
	switch weighted := e.weights && e.count == 4; {
	case weighted && e.timeIsFirst():
		return object(a, "the time", "--time %d --source %d --target %d, and --weight %d if it is one", a, b, c, d)
	case weighted && e.weightIsThird():
		return object(c, "a weight", "--source %d --target %d --time %d, and --weight %d if it is one", a, b, d, c)
	case weighted && e.most(e.backwards):
		return object(d, "a weight", "--source %d --target %d --time %d, and --weight %d if it is one", a, b, c, d)
	case e.timeIsFirst():
		return object(a, "the time", "--time %d --source %d --target %d", a, b, c)
	case e.most(second.dates) && !e.most(third.dates):
		return object(b, "the time", "--source %d --time %d --target %d", a, b, c)
	case e.count < 4:
		return nil
	case e.numberedRelations():
		return object(b, "a relation between columns "+strconv.Itoa(a)+" and "+strconv.Itoa(c), "--source %d --target %d --time %d", a, c, d)
	case e.weightIsThird() && third.low == -1 && third.high == 1:
		return object(c, "a weight", "--source %d --target %d --time %d, and --op %d if it adds and removes edges", a, b, d, c)
	case e.weightIsThird():
		return object(c, "a weight", "--source %d --target %d --time %d", a, b, d)
	case e.most(third.words) && e.most(fourth.numbers+fourth.dates):
		if e.relationSecond {
			return object(b, "a relation between columns "+strconv.Itoa(a)+" and "+strconv.Itoa(c), "--source %d --target %d --time %d", a, c, d)
		}
		return object(c, "text, not a time", "--source %d --target %d --time %d, and --op %d if it adds and removes edges\nif column %d is a relation, give --source %[1]d --target %[4]d --time %[3]d", a, b, d, c, b)
	case e.clockFourth && e.most(third.dates):
		return object(d, "a time of day", "--source %d --target %d --time %d+%d", a, b, c, d)
	case e.most(fourth.words) && e.most(third.numbers+third.dates) && e.rows > 1:
		return object(d, "text, not an end", "--source %d --target %d --time %d, and --op %d if it adds and removes edges", a, b, c, d)
	case e.most(e.backwards) && e.backwards > 2, e.most(third.dates) && e.most(fourth.numbers):
		return object(d, "a weight or a duration, not an end", "--source %d --target %d --time %d, and --duration %d if it is one", a, b, c, d)
	}
	return nil
}
