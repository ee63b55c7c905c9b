package csa

// busyRows is a group of Ψ. An edge that fills one is searched and not walked.
const busyRows = 32

// scanSources adds, in order, the contacts in the box among some source rows,
// which may span vertices. The work follows the number of edges rather than of
// contacts. It stops soon after finding limit contacts, and returns the rows left.
func (s *segment) scanSources(w *workspace, r rows, b *box, wanted quantity, limit int) rows {
	start, sifted := b.start, len(w.sources)
	var live tagSet
	if r.len() > fewRows {
		start, live = s.possibleStarts(b), s.liveTags(b)
	}
	skipsBusy := wanted == anyOne || start != s.all() || b.end != s.all()
	for !r.empty() && sifted < limit {
		group, added := rows{r.lo, min(r.hi, (r.lo|(busyRows-1))+1)}, len(w.sources)
		s.addRows(w, group)
		r.lo = group.hi
		if group.len() == busyRows && skipsBusy {
			if source, target, busy := s.busyEdge(group, w.targets[added:]); busy {
				w.truncate(added)
				s.sift(w, sifted, start, b.end)
				source.hi = min(source.hi, r.hi)
				s.searchEdge(w, source, target, b, wanted)
				r.lo = max(r.lo, s.quarters[sources].Search(group.hi, source.hi, target.hi))
				sifted = len(w.sources)
				continue
			}
		}
		if live != 0 {
			w.keepMarked(added, s.tags.marks(group, live))
		}
		if len(w.sources)-sifted >= batchRows {
			s.sift(w, sifted, start, b.end)
			sifted = len(w.sources)
		}
	}
	s.sift(w, sifted, start, b.end)
	return r
}

// busyEdge reports whether a group of source rows, with the given target rows,
// all belong to one edge. If so it returns the rows of its source, from the group
// on, and of its target.
func (s *segment) busyEdge(group rows, targetRows []uint32) (source, target rows, busy bool) {
	v := s.quarters[targets].Symbol(targetRows[0])
	if v != s.quarters[targets].Symbol(targetRows[len(targetRows)-1]) {
		return source, target, false
	}
	u := s.quarters[sources].Symbol(group.lo)
	if u != s.quarters[sources].Symbol(group.hi-1) {
		return source, target, false
	}
	return rows{group.lo, s.quarters[sources].First(u + 1)}, s.quarters[targets].symbolRows(v), true
}

// scanCost estimates scanSources over some rows that hold at most that many edges.
func (s *segment) scanCost(rows uint32, edges int) uint64 {
	perRow := uint64(costAccess + 2*costScan)
	if s.tags.nibbles != nil {
		perRow /= 2
	}
	return min(uint64(rows)*perRow, uint64(edges)*(costEdge+busyRows*costAccess))
}
