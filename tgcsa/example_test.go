package tgcsa_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// buildCalls writes a small index into a new folder.
func buildCalls() (path string, remove func()) {
	dir, err := os.MkdirTemp("", "calls")
	check(err)
	path = filepath.Join(dir, "calls.tg")
	b, err := tgcsa.Create(path, tgcsa.Options{})
	check(err)
	check(errors.Join(b.Add("alice", "bob", 1, 5), b.Add("alice", "bob", 3, 7), b.Add("bob", "carol", 4, tgcsa.Forever)))
	_, err = b.Commit(context.Background())
	check(err)
	return path, func() { check(os.RemoveAll(dir)) }
}

func Example() {
	dir, err := os.MkdirTemp("", "calls")
	check(err)
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "calls.tg")

	b, err := tgcsa.Create(path, tgcsa.Options{})
	check(err)
	defer b.Close()
	check(b.Add("alice", "carol", 2, 9))
	check(b.Add("alice", "bob", 1, 5))
	check(b.Add("alice", "dave", 6, 8))
	_, err = b.Commit(context.Background())
	check(err)

	ix, err := tgcsa.Open(path)
	check(err)
	defer ix.Close()
	alice, err := ix.Lookup("alice")
	check(err)
	called, err := ix.AppendOut(nil, alice, tgcsa.At(4))
	check(err)
	for _, v := range called {
		name, err := ix.Label(v)
		check(err)
		fmt.Println(name)
	}
	// Output:
	// bob
	// carol
}

func ExampleIndex_Contacts() {
	path, remove := buildCalls()
	defer remove()
	ix, err := tgcsa.Open(path)
	check(err)
	defer ix.Close()

	for c, err := range ix.Contacts(tgcsa.During(0, 4)) {
		check(err)
		fmt.Println(c.Source, c.Target, c.Start, c.End)
	}
	// Output:
	// 0 1 1 5
	// 0 1 3 7
}

func ExampleThroughout() {
	path, remove := buildCalls()
	defer remove()
	ix, err := tgcsa.Open(path)
	check(err)
	defer ix.Close()

	// Two calls cover [2, 6) between them, but neither does alone.
	for _, w := range []tgcsa.Window{tgcsa.During(2, 6), tgcsa.Throughout(2, 6), tgcsa.Throughout(3, 6)} {
		active, err := ix.HasEdge(0, 1, w)
		check(err)
		fmt.Println(active)
	}
	// Output:
	// true
	// false
	// true
}

func ExampleAppend() {
	path, remove := buildCalls()
	defer remove()

	b, err := tgcsa.Append(path, tgcsa.Options{})
	check(err)
	defer b.Close()
	check(b.Add("erin", "alice", 2, 3))
	_, err = b.Commit(context.Background())
	check(err)

	before, after, err := tgcsa.Compact(context.Background(), path, tgcsa.Options{})
	check(err)
	fmt.Println(before, "segments became", after)
	// Output: 2 segments became 1
}
