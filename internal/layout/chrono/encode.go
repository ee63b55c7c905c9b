package chrono

import (
	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/codes"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// encoder goes over the lists twice: to count each field's values, and then to
// write them in the codes that suit those counts.
type encoder struct {
	in          *lists.Input
	writing     bool
	counts      [fields]codes.Histogram
	differences [contexts]codes.Histogram // the first starts, were they relative
	relative    bool
	codes       [fields]codes.Choice
	references  []uint8 // how many lists back each list's reference is, or 0
}

// streamWriter takes the numbers of one stream.
type streamWriter struct {
	*encoder
	bits    packed.Writer
	offsets []uint64
}

func (w *streamWriter) startList() {
	if w.writing {
		w.offsets = append(w.offsets, uint64(w.bits.Len()))
	}
}

func (w *streamWriter) put(f field, x uint64) {
	if w.writing {
		w.codes[f].Write(&w.bits, x)
	} else {
		w.counts[f].Add(x)
	}
}

// finish returns the stream's two fields, and nothing while counting.
func (w *streamWriter) finish() []byte {
	if !w.writing {
		return nil
	}
	return wire.AppendBytes(wire.AppendBytes(nil, bitmap.AppendEliasFano(nil, w.offsets)), w.bits.Finish())
}

func encode(table *layout.Table, _ layout.Options) ([][]byte, error) {
	in := lists.Prepare(table, keyBits)
	e := &encoder{in: in, references: make([]uint8, in.Lists())}
	var encoded [streams][]byte
	pass := func() {
		parallel.Do(
			func() { encoded[structureStream] = e.structure() },
			func() { encoded[startStream], encoded[durationStream] = e.times() },
		)
	}
	pass()
	descriptions := e.chooseCodes()
	e.writing = true
	pass()
	head := wire.AppendBytes(wire.AppendBool(in.Head, e.relative), descriptions)
	return append([][]byte{head}, encoded[:storedStreams(&in.Timeline)]...), nil
}

func (e *encoder) chooseCodes() (descriptions []byte) {
	for f := range e.codes {
		e.codes[f] = e.counts[f].Choose()
	}
	var relative [contexts]codes.Choice
	firstStarts, saving := e.codes[firstStartFields:][:contexts], 0
	for i := range relative {
		relative[i] = e.differences[i].Choose()
		saving += firstStarts[i].Bits - relative[i].Bits
	}
	e.relative = saving > 0
	if e.relative {
		copy(firstStarts, relative[:])
	}
	for _, choice := range e.codes {
		descriptions = append(descriptions, choice.Description...)
	}
	return descriptions
}

func (e *encoder) times() (startFields, durationFields []byte) {
	starts, durations := streamWriter{encoder: e}, streamWriter{encoder: e}
	for list := range e.in.Lists() {
		starts.startList()
		durations.startList()
		previousFirst := int64(0)
		for from, to := range e.in.Edges(list) {
			previous, _ := e.in.Keys(from)
			first, difference := uint64(previous), codes.Fold(previous-previousFirst)
			if !e.writing {
				e.differences[field(0).in(to-from)].Add(difference)
			} else if e.relative {
				first = difference
			}
			starts.put(firstStartFields.in(to-from), first)
			previousFirst = previous
			for row := from; row < to; row++ {
				start, end := e.in.Keys(row)
				if row > from {
					starts.put(startGapFields.in(to-from), uint64(start-previous))
				}
				previous = start
				if end == e.in.Open {
					durations.put(durationField, 0)
				} else if !e.in.Uniform() {
					durations.put(durationField, uint64(end-start))
				}
			}
		}
	}
	return starts.finish(), durations.finish()
}

// window is the targets of the latest lists, which the next may refer to.
type window [referenceWindow + 1]struct {
	targets []uint32
	chain   int
}

func (e *encoder) structure() []byte {
	w := streamWriter{encoder: e}
	var recent window
	var p plan
	var repeats []repeat
	for list := range e.in.Lists() {
		current := &recent[list%len(recent)]
		current.targets, current.chain, repeats = current.targets[:0], 0, repeats[:0]
		for from, to := range e.in.Edges(list) {
			if to-from > 1 {
				repeats = append(repeats, repeat{len(current.targets), to - from})
			}
			current.targets = append(current.targets, e.in.Target[from])
		}
		if !e.writing {
			e.references[list] = recent.bestReference(&p, list)
		}
		var reference []uint32
		back := int(e.references[list])
		if back > 0 {
			earlier := &recent[(list-back)%len(recent)]
			reference, current.chain = earlier.targets, earlier.chain+1
		}
		p.make(current.targets, reference)

		w.startList()
		w.put(degreeField, uint64(len(current.targets)-1))
		w.put(referenceField, uint64(back))
		if back > 0 {
			w.putRuns(p.runs)
		}
		if len(p.extras) > 0 {
			w.putExtras(&p, e.in.Source(list))
		}
		w.putRepeats(repeats)
	}
	return w.finish()
}

// bestReference returns how many lists back the most useful reference is, or 0.
func (recent *window) bestReference(p *plan, list int) (best uint8) {
	// A reference takes bits to name and time to follow, so it must save this much.
	const referenceBits = 8
	targets := recent[list%len(recent)].targets
	p.make(targets, nil)
	least := p.estimateBits() - referenceBits
	for back := 1; back <= min(referenceWindow, list); back++ {
		earlier := &recent[(list-back)%len(recent)]
		if earlier.chain == maxChain || len(earlier.targets) > 16*len(targets) || 4*common(targets, earlier.targets) < len(targets) {
			continue
		}
		p.make(targets, earlier.targets)
		if p.estimateBits() < least {
			best, least = uint8(back), p.estimateBits()
		}
	}
	return best
}

func (w *streamWriter) putRuns(runs []int) {
	w.put(runCountField, uint64(len(runs)))
	for i, run := range runs {
		w.put(runField, uint64(run-min(i, 1))) // only the first run can be empty
	}
}

func (w *streamWriter) putExtras(p *plan, source uint32) {
	w.put(intervalCountField, uint64(len(p.intervals)))
	for i, iv := range p.intervals {
		if i == 0 {
			w.put(intervalGapField, codes.Fold(int64(iv.first)-int64(source)))
		} else {
			w.put(intervalGapField, uint64(iv.first-p.intervals[i-1].first-p.intervals[i-1].length-1))
		}
		w.put(intervalLengthField, uint64(iv.length-minInterval))
	}
	gapField := residualFields.in(len(p.residuals))
	for i, target := range p.residuals {
		if i == 0 {
			w.put(firstResidualField, codes.Fold(int64(target)-int64(source)))
		} else {
			w.put(gapField, uint64(target-p.residuals[i-1]-1))
		}
	}
}

// repeat is an edge with several contacts, by its place among the targets.
type repeat struct{ place, contacts int }

func (w *streamWriter) putRepeats(repeats []repeat) {
	w.put(repeatCountField, uint64(len(repeats)))
	next := 0
	for _, r := range repeats {
		w.put(repeatGapField, uint64(r.place-next))
		w.put(repeatField, uint64(r.contacts-2))
		next = r.place + 1
	}
}
