package server

import "context"

// cached holds a value that one request works out for the rest. Unlike with
// sync.OnceValue, a failure is not kept, and a request can give up waiting.
type cached[T comparable] chan T

func newCached[T comparable]() cached[T] {
	c := make(cached[T], 1)
	c <- *new(T)
	return c
}

func (c cached[T]) get(ctx context.Context, compute func() (T, error)) (value T, err error) {
	select {
	case value = <-c:
	case <-ctx.Done():
		return value, ctx.Err()
	}
	defer func() { c <- value }()
	if value == *new(T) {
		return compute()
	}
	return value, nil
}
