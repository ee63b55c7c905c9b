package layout

// Table is the input of an encoder: from 1 to MaxContacts contacts as columns,
// sorted by source, target, start and end. An encoder may overwrite or drop
// the columns, to work in their memory.
type Table struct {
	Vertices       int // every source and target is below it
	Source, Target []uint32
	Start, End     []uint32 // positions in Starts and Ends
	Starts, Ends   []int64  // the distinct times, ascending; Ends may finish with Forever
}

// Len is the number of contacts.
func (t *Table) Len() int { return len(t.Source) }

// Contact returns contact i.
func (t *Table) Contact(i int) Contact {
	return Contact{t.Source[i], t.Target[i], t.Starts[t.Start[i]], t.Ends[t.End[i]]}
}

// SameEdge reports whether contacts i and j are on one edge.
func (t *Table) SameEdge(i, j int) bool {
	return t.Source[i] == t.Source[j] && t.Target[i] == t.Target[j]
}

// Duration reports whether the ends carry no information, because every
// contact is open or all last equally long. The duration is then Forever or
// that length, and EndAfter gives each end.
func (t *Table) Duration() (duration int64, uniform bool) {
	if t.Ends[0] == Forever {
		return Forever, true
	}
	first := t.Contact(0)
	duration = first.End - first.Start
	if duration <= 0 || duration == Forever || len(t.Starts) != len(t.Ends) || t.Ends[len(t.Ends)-1] == Forever {
		return 0, false
	}
	for i := range t.Start {
		if t.Start[i] != t.End[i] {
			return 0, false
		}
	}
	for i, start := range t.Starts {
		if t.Ends[i]-start != duration {
			return 0, false
		}
	}
	return duration, true
}

// EndAfter is the end of a contact in a table of uniform duration.
func EndAfter(start, duration int64) int64 {
	if duration == Forever {
		return Forever
	}
	return start + duration
}

// StartsFor returns the range of starts whose contacts end in [first, last],
// in a table of uniform duration. The range is empty when lo > hi.
func StartsFor(first, last, duration int64) (lo, hi int64) {
	const earliest = -Forever - 1
	switch {
	case duration == Forever && last == Forever:
		return earliest, Forever
	case duration == Forever || last < earliest+duration:
		return 0, -1
	}
	return max(first, earliest+duration) - duration, last - duration
}

// CountEdges returns the number of distinct edges.
func (t *Table) CountEdges() int {
	edges := 1
	for i := 1; i < t.Len(); i++ {
		if (t.Source[i]^t.Source[i-1])|(t.Target[i]^t.Target[i-1]) != 0 {
			edges++
		}
	}
	return edges
}
