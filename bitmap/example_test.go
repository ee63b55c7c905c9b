package bitmap_test

import (
	"fmt"
	"log"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/bitmap"
)

func ExamplePlain() {
	stored := bitmap.AppendPlain(nil, bitset.New(10).Set(1).Set(4).Set(7))
	b, err := bitmap.OpenPlain(stored)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(b.Rank1(5), b.Select1(2), b.Select0(1))
	// Output: 2 7 2
}

func ExampleRRR() {
	sparse := bitset.New(1_000_000).Set(5).Set(700_000)
	stored := bitmap.AppendRRR(nil, sparse)
	b, err := bitmap.OpenRRR(stored)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(b.Select1(1), len(stored) < len(bitmap.AppendPlain(nil, sparse))/8)
	// Output: 700000 true
}

func ExampleEliasFano() {
	e, err := bitmap.OpenEliasFano(bitmap.AppendEliasFano(nil, []uint64{3, 8, 8, 1 << 40}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e.Get(3))
	fmt.Println(e.Search(8))
	// Output:
	// 1099511627776
	// 1 true
}
