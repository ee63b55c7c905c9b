// Package scan passes over the contacts of a window without holding them, and
// stops soon after its context ends.
package scan

import (
	"context"

	"github.com/tgcsa/tgcsa/tgcsa"
)

const contactsPerCheck = 4096

// Contacts visits the contacts that match the window, ordered by edge.
func Contacts(ctx context.Context, ix *tgcsa.Index, w tgcsa.Window, visit func(tgcsa.Contact)) error {
	seen := 0
	for c, err := range ix.Contacts(w) {
		if err == nil && seen%contactsPerCheck == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		seen++
		visit(c)
	}
	return ctx.Err()
}

// Edges visits the distinct edges of the window in order, each with the number
// of its contacts that match.
func Edges(ctx context.Context, ix *tgcsa.Index, w tgcsa.Window, visit func(e tgcsa.Edge, contacts int64)) error {
	var edge tgcsa.Edge
	var contacts int64
	err := Contacts(ctx, ix, w, func(c tgcsa.Contact) {
		next := tgcsa.Edge{Source: c.Source, Target: c.Target}
		if contacts > 0 && next != edge {
			visit(edge, contacts)
			contacts = 0
		}
		edge, contacts = next, contacts+1
	})
	if err == nil && contacts > 0 {
		visit(edge, contacts)
	}
	return err
}
