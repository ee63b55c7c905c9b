package abt_test

import (
	"fmt"
	"log"

	"github.com/tgcsa/tgcsa/tgcsa/abt"
)

func Example() {
	friends := abt.New(abt.Options{Undirected: true})
	for _, pair := range [][2]string{{"cleo", "ann"}, {"ann", "bob"}, {"bob", "cleo"}} {
		if _, err := friends.Add(pair[0], pair[1]); err != nil {
			log.Fatal(err)
		}
	}
	friends.Remove("cleo", "bob")
	fmt.Println(friends.Out("ann"))
	fmt.Println(friends.HasEdge("bob", "cleo"))
	// Output:
	// [bob cleo] <nil>
	// false <nil>
}
