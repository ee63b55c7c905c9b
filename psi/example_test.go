package psi_test

import (
	"fmt"
	"log"

	"github.com/tgcsa/tgcsa/psi"
)

func Example() {
	// Three sorted contacts: (0,1,0,1), (0,2,1,2) and (1,0,0,2).
	raw := psi.Cycle([]psi.Column{
		{Terms: []uint32{0, 0, 1}, Alphabet: 3},
		{Terms: []uint32{1, 2, 0}, Alphabet: 3},
		{Terms: []uint32{0, 1, 0}, Alphabet: 3},
		{Terms: []uint32{1, 2, 2}, Alphabet: 3},
	})
	row := uint32(2)
	for k, quarter := range raw {
		data, err := psi.Append(nil, quarter.Psi, quarter.Firsts, psi.VB, 0)
		if err != nil {
			log.Fatal(err)
		}
		q, err := psi.Open(data)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("quarter %d, row %d\n", k, row)
		row = q.Get(row)
	}
	fmt.Println("back at row", row)
	// Output:
	// quarter 0, row 2
	// quarter 1, row 0
	// quarter 2, row 1
	// quarter 3, row 2
	// back at row 2
}
