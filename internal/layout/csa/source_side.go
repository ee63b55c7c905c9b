package csa

// busyRows is a group of Ψ. An edge that fills one is searched and not walked.
const busyRows = 32

// scanSources adds, in order, the contacts in the box among some source rows,
// which may span vertices. The work follows the number of edges rather than of
// contacts. It stops soon after finding limit contacts, and returns the rows left.
func (s *segment) scanSources(w *workspace, r rows, b *box, wanted quantity, limit int) rows {
	start, live, sifted := b.start, s.tags.live(b.span), len(w.sources)
	if r.len() > fewRows && live == allTags {
		start = s.possibleStarts(b)
	}
	step := uint32(batchRows)
	if s.busiest >= busyRows && (wanted == anyOne || start != s.all() || b.end != s.all()) {
		step = busyRows
	}
	for !r.empty() && sifted < limit {
		group := rows{r.lo, min(r.hi, r.lo&^(busyRows-1)+step)}
		r.lo = group.hi
		var source, target rows
		if step == busyRows && group.len() == busyRows {
			source, target = s.busyEdge(group)
		}
		if source.empty() {
			s.addTagged(w, group, live)
		} else {
			s.sift(w, sifted, start, b.end)
			source.hi = min(source.hi, r.hi)
			s.searchEdge(w, source, target, b, wanted)
			r.lo = max(r.lo, s.quarters[sources].search(rows{group.hi, source.hi}, target.hi))
			sifted = len(w.sources)
		}
		if len(w.sources)-sifted >= batchRows/2 {
			s.sift(w, sifted, start, b.end)
			sifted = len(w.sources)
		}
	}
	s.sift(w, sifted, start, b.end)
	return r
}

// busyEdge returns no rows unless a group of source rows all belong to one edge, and
// then those of its source, from the group on, and of its target.
func (s *segment) busyEdge(group rows) (source, target rows) {
	v := s.quarters[targets].Symbol(s.quarters[sources].Get(group.lo))
	if v != s.quarters[targets].Symbol(s.quarters[sources].Get(group.hi-1)) {
		return source, target
	}
	u := s.quarters[sources].Symbol(group.lo)
	if u != s.quarters[sources].Symbol(group.hi-1) {
		return source, target
	}
	return rows{group.lo, s.quarters[sources].First(u + 1)}, s.quarters[targets].symbolRows(v)
}

// scanCost estimates scanSources over some rows that hold at most that many edges.
func (s *segment) scanCost(rows uint32, edges int) uint64 {
	perRow := uint64(costAccess + 2*costScan)
	if s.tags.nibbles != nil {
		perRow = 2*costScan + 2*costAccess*s.tags.walked/256
	}
	return min(uint64(rows)*perRow, uint64(edges)*(costEdge+busyRows*costAccess))
}
