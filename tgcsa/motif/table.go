package motif

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"
)

// Number is the count Hi × 2⁶⁴ + Lo. Five million contacts on one edge already
// hold more triples than 64 bits can count.
type Number struct{ Hi, Lo uint64 }

// Big returns the count as a big integer.
func (n Number) Big() *big.Int {
	high := new(big.Int).SetUint64(n.Hi)
	return high.Lsh(high, 64).Or(high, new(big.Int).SetUint64(n.Lo))
}

// Float64 returns the count, rounded if it is above 2⁵³.
func (n Number) Float64() float64 { return float64(n.Hi)*(1<<64) + float64(n.Lo) }

// Append appends the count to dst in decimal.
func (n Number) Append(dst []byte) []byte {
	if n.Hi == 0 {
		return strconv.AppendUint(dst, n.Lo, 10)
	}
	return n.Big().Append(dst, 10)
}

// String returns the count in decimal.
func (n Number) String() string { return string(n.Append(nil)) }

// MarshalJSON gives the count as a JSON number with all its digits.
func (n Number) MarshalJSON() ([]byte, error) { return n.Append(nil), nil }

// The arithmetic is modulo 2¹²⁸, so a sum may dip below zero on its way.

func (n *Number) add(m Number) {
	var carry uint64
	n.Lo, carry = bits.Add64(n.Lo, m.Lo, 0)
	n.Hi, _ = bits.Add64(n.Hi, m.Hi, carry)
}

func (n *Number) addSigned(x int64) { n.add(Number{Hi: uint64(x >> 63), Lo: uint64(x)}) }

// Table holds the count of each motif, by row and column from 0. With the first
// contact a→b, and c the third vertex:
//
//	                            0    1    2    3    4    5
//	row, the second contact    c→b  b→c  c→a  a→c  b→a  a→b
//	column, the third contact  a→b  b→a  a→c  c→a  b→c  c→b
type Table [6][6]Number

// Total returns the sum of all cells.
func (t *Table) Total() Number {
	var total Number
	for _, row := range t {
		for _, count := range row {
			total.add(count)
		}
	}
	return total
}

// octet counts the motifs that differ only in their contacts' directions. The
// first contact's direction is bit 2 of the index, and the last one's bit 0.
type octet [8]Number

// shape gives the row and column of each count of an octet.
type shape [8]struct{ row, column int }

func (t *Table) add(s *shape, counts *octet) {
	for i, cell := range s {
		t[cell.row][cell.column].add(counts[i])
	}
}

// Shapes are written as three contacts, each in direction 0.
var (
	pairShape     = shapeOf("uv", "uv", "uv")
	triangleShape = shapeOf("uv", "vw", "wu")
	// Stars around u, by the place of the contact that is alone on its edge.
	starShapes = [3]shape{shapeOf("uw", "uv", "uv"), shapeOf("uv", "uw", "uv"), shapeOf("uv", "uv", "uw")}
)

func shapeOf(contacts ...string) (s shape) {
	rows := []string{"cb", "bc", "ca", "ac", "ba", "ab"}
	columns := []string{"ab", "ba", "ac", "ca", "bc", "cb"}
	for directions := range s {
		ends := func(place int) (source, target byte) {
			turned := directions >> (2 - place) & 1
			return contacts[place][turned], contacts[place][1-turned]
		}
		names := map[byte]string{'u': "c", 'v': "c", 'w': "c"}
		a, b := ends(0)
		names[a], names[b] = "a", "b"
		named := func(source, target byte) string { return names[source] + names[target] }
		s[directions].row = slices.Index(rows, named(ends(1)))
		s[directions].column = slices.Index(columns, named(ends(2)))
	}
	return s
}
