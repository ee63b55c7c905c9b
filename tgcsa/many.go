package tgcsa

// Query is one of many that are asked in one call.
type Query struct {
	Source, Target Vertex
	Window         Window
}

// Neighbours is the answers to many queries for neighbours, end to end.
type Neighbours struct {
	Vertices []Vertex
	Ends     []int // where each query's answer ends in Vertices
}

// Of returns the answer to query i.
func (n *Neighbours) Of(i int) []Vertex {
	if i == 0 {
		return n.Vertices[:n.Ends[0]]
	}
	return n.Vertices[n.Ends[i-1]:n.Ends[i]]
}

// AppendHasEdges appends to dst the answer of [Index.HasEdge] to each query.
func (ix *Index) AppendHasEdges(dst []bool, queries []Query) ([]bool, error) {
	answers := dst
	for _, q := range queries {
		found, err := ix.HasEdge(q.Source, q.Target, q.Window)
		if err != nil {
			return dst, err
		}
		answers = append(answers, found)
	}
	return answers, nil
}

// OutMany replaces dst by the answers of [Index.AppendOut] for each query's Source.
func (ix *Index) OutMany(dst *Neighbours, queries []Query) (err error) {
	dst.Vertices, dst.Ends = dst.Vertices[:0], dst.Ends[:0]
	for i := 0; i < len(queries) && err == nil; i++ {
		dst.Vertices, err = ix.AppendOut(dst.Vertices, queries[i].Source, queries[i].Window)
		dst.Ends = append(dst.Ends, len(dst.Vertices))
	}
	return err
}

// InMany replaces dst by the answers of [Index.AppendIn] for each query's Target.
func (ix *Index) InMany(dst *Neighbours, queries []Query) (err error) {
	dst.Vertices, dst.Ends = dst.Vertices[:0], dst.Ends[:0]
	for i := 0; i < len(queries) && err == nil; i++ {
		dst.Vertices, err = ix.AppendIn(dst.Vertices, queries[i].Target, queries[i].Window)
		dst.Ends = append(dst.Ends, len(dst.Vertices))
	}
	return err
}
