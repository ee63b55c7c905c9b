package layout

// Table is the input of an encoder: from 1 to MaxContacts contacts as columns,
// sorted by source, target, start and end. An encoder may overwrite or drop
// the columns, to work in their memory.
type Table struct {
	Vertices       int // every source and target is below it
	Source, Target []uint32
	Start, End     []uint32 // positions in Starts and Ends
	Starts, Ends   []int64  // the distinct times, ascending; Ends may finish with Forever

	// Shortest and Longest are the extremes of Contact.Duration. End and Ends are
	// nil if the duration is uniform.
	Shortest, Longest uint64
}

// Len is the number of contacts.
func (t *Table) Len() int { return len(t.Source) }

// Contact returns contact i.
func (t *Table) Contact(i int) Contact {
	c := Contact{Source: t.Source[i], Target: t.Target[i], Start: t.Starts[t.Start[i]]}
	if duration, uniform := t.Duration(); uniform {
		c.End = EndAfter(c.Start, duration)
	} else {
		c.End = t.Ends[t.End[i]]
	}
	return c
}

// Duration reports whether the ends carry no information, because every
// contact is open or all last equally long. The duration is then Forever or
// that length, and EndAfter gives each end.
func (t *Table) Duration() (duration int64, uniform bool) {
	switch {
	case t.Shortest == Unbounded:
		return Forever, true
	case t.Shortest == t.Longest && t.Longest < Forever:
		return int64(t.Longest), true
	}
	return 0, false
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
		edges += int(min((t.Source[i]^t.Source[i-1])|(t.Target[i]^t.Target[i-1]), 1))
	}
	return edges
}
