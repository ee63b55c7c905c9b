package layout

import "cmp"

// ByEdge orders contacts by source, target, start and end.
func ByEdge(a, b Contact) int {
	if a.Source != b.Source {
		return cmp.Compare(a.Source, b.Source)
	}
	if a.Target != b.Target {
		return cmp.Compare(a.Target, b.Target)
	}
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}

// ByStart orders contacts by start, and then as ByEdge does.
func ByStart(a, b Contact) int {
	if a.Start != b.Start {
		return cmp.Compare(a.Start, b.Start)
	}
	return ByEdge(a, b)
}
