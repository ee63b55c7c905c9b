package journey

// queue is a binary heap, least key first. Reach spends much of its time here,
// too much to call through container/heap for every comparison.
type queue[T any] []entry[T]

type entry[T any] struct {
	key, tie int64
	value    T
}

func (e *entry[T]) precedes(other *entry[T]) bool {
	return e.key < other.key || e.key == other.key && e.tie < other.tie
}

func (q *queue[T]) add(key, tie int64, value T) {
	e := entry[T]{key, tie, value}
	*q = append(*q, e)
	heap, at := *q, len(*q)-1
	for ; at > 0 && e.precedes(&heap[(at-1)/2]); at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = e
}

func (q *queue[T]) take() (key int64, value T) {
	heap, n := *q, len(*q)-1
	first, last, at := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*at + 1 {
		if heap[child+1].precedes(&heap[child]) {
			child++
		}
		if !heap[child].precedes(&last) {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *q = last, heap[:n]
	return first.key, first.value
}
