package sais_test

import (
	"fmt"

	"github.com/tgcsa/tgcsa/sais"
)

func ExampleSort() {
	banana := []uint32{1, 0, 2, 0, 2, 0}
	fmt.Println(sais.Sort(banana, 3))
	// Output: [5 3 1 0 4 2]
}
