package columnstore_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/columnstore"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

func oneOf(cells ...string) func(*rand.Rand) string {
	return func(r *rand.Rand) string { return cells[r.IntN(len(cells))] }
}

// sources make cells of at most 18 digits, so that the model needs no rounding.
var sources = []struct {
	name string
	kind column.Kind
	cell func(*rand.Rand) string
}{
	{"prices", column.Numbers, func(r *rand.Rand) string { return fmt.Sprintf("%.2f", r.NormFloat64()*3) }},
	{"spellings", column.Numbers, oneOf("1", "1.0", "+1", "10e-1", "-0", ".5", "1200", "NA", "", "-", "null", "NaN")},
	{"wide", column.Numbers, oneOf("999999999999999999", "-999999999999999999", "0", "")},
	{"scales apart", column.Numbers, oneOf("1e300", "-1e-300", "0.000000000000000001", "12", "0", "NA")},
	{"tiny", column.Numbers, oneOf("1e-300", "2e-299", "0")},
	{"floats", column.Numbers, func(r *rand.Rand) string { return fmt.Sprint(r.ExpFloat64() * r.ExpFloat64() * 100) }},
	{"no numbers", column.Numbers, oneOf("", "NA")},
	{"kinds", column.Text, oneOf("voice", "voice", "video", "voicemail", "", "NA", "007", "\x00", "é\xff")},
	{"one word", column.Text, oneOf("x", "")},
	{"addresses", column.Text, func(r *rand.Rand) string { return fmt.Sprintf("https://example.org/%x", r.IntN(50000)) }},
	{"long", column.Text, func(r *rand.Rand) string { return strings.Repeat("a", r.IntN(900)) }},
}

func makeCells(r *rand.Rand, cell func(*rand.Rand) string, n int) []string {
	cells := make([]string, n)
	for i := range cells {
		cells[i] = cell(r)
	}
	return cells
}

func encode(kind column.Kind, cells []string) []byte {
	return columnstore.Encode(kind, len(cells), func(place int) []byte { return []byte(cells[place]) })
}

func store(t *testing.T, kind column.Kind, cells []string) *columnstore.Column {
	c, err := columnstore.Open(encode(kind, cells), len(cells))
	require.NoError(t, err)
	require.NoError(t, c.Verify())
	require.Equal(t, kind, c.Kind())
	return c
}

// compare is the model: it orders two cells, unless one is missing.
func compare(kind column.Kind, a, b string) (order int, present bool) {
	if kind == column.Text {
		return strings.Compare(a, b), a != ""
	}
	x, okX := new(big.Rat).SetString(a)
	y, okY := new(big.Rat).SetString(b)
	if !okX || !okY {
		return 0, false
	}
	return x.Cmp(y), true
}

func requireSame(t *testing.T, kind column.Kind, cell string, got column.Value) {
	order, present := compare(kind, cell, got.String())
	_, expected := compare(kind, cell, cell)
	if order != 0 || present != expected || got.IsMissing() == expected || got.IsText() != (expected && kind == column.Text) {
		t.Fatalf("%q came back as %q", cell, got)
	}
}

func TestCellsReadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var v column.Vector
	for _, source := range sources {
		for _, n := range []int{0, 1, 40, 2500} {
			cells := makeCells(r, source.cell, n)
			c := store(t, source.kind, cells)
			// A few places first, which leave a large dictionary in the file.
			for _, count := range []int{0, min(n, 20), n} {
				var places []uint32
				for _, place := range r.Perm(n)[:count] {
					places = append(places, uint32(place))
				}
				c.Read(&v, places)
				require.Equal(t, count, v.Len())
				for i, place := range places {
					requireSame(t, source.kind, cells[place], v.Value(i))
				}
			}
			c.ReadRun(&v, 0, n)
			again := make([]string, n)
			for i := range again {
				requireSame(t, source.kind, cells[i], v.Value(i))
				again[i] = v.Value(i).String()
			}
			require.Equal(t, encode(source.kind, cells), encode(source.kind, again), source.name)
		}
	}
}

func TestOrdinaryColumnsHaveFastViewsAndDoNotAllocate(t *testing.T) {
	var v column.Vector
	places := []uint32{2, 0}
	costs := store(t, column.Numbers, []string{"0.50", "3", ""})
	costs.Read(&v, places)
	mantissas, scale, _ := v.Mantissas()
	require.Equal(t, []int64{column.NoMantissa, 5}, mantissas)
	require.Equal(t, 1, scale)

	kinds := store(t, column.Text, []string{"voice", "", "fax"})
	kinds.Read(&v, places)
	codes, dictionary, _ := v.Codes()
	require.Equal(t, []uint32{1, 2}, codes)
	require.Equal(t, []string{"", "fax", "voice"}, dictionary.Words)

	var filter columnstore.Filter
	test, err := columnstore.NewTest(column.Text, "=", "fax")
	require.NoError(t, err)
	filter.Add(test)
	require.Zero(t, testing.AllocsPerRun(3, func() {
		costs.Read(&v, places)
		kinds.Read(&v, places)
		filter.Narrow(&v, []uint32{0, 1})
	}))
}

func TestALargeDictionaryLastsWhileItIsUsed(t *testing.T) {
	cells := makeCells(rand.New(rand.NewPCG(1, 1)), func(r *rand.Rand) string { return fmt.Sprint("w", r.Int()) }, 3000)
	c := store(t, column.Text, cells)
	var v column.Vector
	isLoaded := func(reads int) bool {
		c.ReadRun(&v, 0, reads)
		require.Equal(t, cells[0], v.Value(0).String())
		_, _, coded := v.Codes()
		return coded
	}
	require.False(t, isLoaded(1))
	require.True(t, isLoaded(1000))
	runtime.GC()
	require.True(t, isLoaded(1))
	v.Reset()
	runtime.GC()
	require.False(t, isLoaded(1))
}

func TestValuesDoNotPointIntoTheFile(t *testing.T) {
	for _, n := range []int{3, 3000} {
		cells := make([]string, n)
		for i := range cells {
			cells[i] = "word " + strconv.Itoa(i)
		}
		data := encode(column.Text, cells)
		c, err := columnstore.Open(data, n)
		require.NoError(t, err)
		var v column.Vector
		c.Read(&v, []uint32{2})
		clear(data)
		require.Equal(t, "word 2", v.Value(0).String())
	}
}

type modelTest struct{ op, value string }

func modelMatches(kind column.Kind, cell string, tests []modelTest) bool {
	alternatives, chosen := false, false
	for _, test := range tests {
		order, present := compare(kind, cell, test.value)
		holds := map[string]bool{"=": true, "!=": order != 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0}
		if !present || !holds[test.op] {
			return false
		}
		if test.op == "=" {
			alternatives, chosen = true, chosen || order == 0
		}
	}
	return chosen || !alternatives
}

func TestFiltersAgreeWithTheModel(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	operator := oneOf("=", "=", "=", "!=", "!=", "<", "<=", ">", ">=")
	stranger := oneOf("0.005", "-0.005", "1e30", "-1e30", "1e-305", "9.22337203685477580e16", "1")
	ruledOut, matched := 0, 0
	var v column.Vector
	for _, source := range sources {
		for range 60 {
			n := 1 + r.IntN(30)
			if source.kind == column.Text && r.IntN(4) == 0 {
				n = 1200 // enough for a dictionary that stays in the file
			}
			cells := makeCells(r, source.cell, n)
			c := store(t, source.kind, cells)
			var filter columnstore.Filter
			var tests []modelTest
			for wanted := 1 + r.IntN(4); len(tests) < wanted; {
				drawn := modelTest{operator(r), oneOf(cells[r.IntN(len(cells))], source.cell(r), stranger(r))(r)}
				test, err := columnstore.NewTest(source.kind, drawn.op, drawn.value)
				if err == nil {
					filter.Add(test)
					tests = append(tests, drawn)
				}
			}
			c.ReadRun(&v, 0, len(cells))
			all, want := []uint32{}, []uint32{}
			var loose column.Vector
			for i, cell := range cells {
				loose.Append(v.Value(i))
				all = append(all, uint32(i))
				if modelMatches(source.kind, cell, tests) {
					want = append(want, uint32(i))
				}
			}
			require.Equal(t, want, filter.Passing(c, all, &v, nil), "%q in %q", tests, cells)
			require.Equal(t, want, filter.Narrow(&loose, all), "%q in %q", tests, cells)
			matched += len(want)
			if !filter.MayMatch(c) {
				ruledOut++
				require.Empty(t, want)
			}
		}
	}
	require.Greater(t, ruledOut, 100)
	require.Greater(t, matched, 1000)
}

func TestBadTestsAreRefused(t *testing.T) {
	for message, value := range map[string]any{`"cheap" is not one`: "cheap", "missing value matches no test": "NA", "type bool": true} {
		_, err := columnstore.NewTest(column.Numbers, "<", value)
		require.ErrorContains(t, err, message)
	}
	_, err := columnstore.NewTest(column.Text, "~", "a")
	require.ErrorContains(t, err, "use = != < <= > >=")
}

func TestASurveyKeepsTheFirstText(t *testing.T) {
	var first, later columnstore.Survey
	for _, cell := range []string{"1", "0.50", "-2e3", "", "NA", "12345678901234567890123"} {
		require.True(t, first.Add([]byte(cell)), cell)
	}
	require.Equal(t, column.Numbers, first.Kind())
	for _, cell := range []string{"007", "1", "x"} {
		require.False(t, later.Add([]byte(cell)))
	}
	first.Merge(&later)
	first.Merge(&columnstore.Survey{})
	require.Equal(t, column.Text, first.Kind())
	require.Equal(t, "007", first.FirstText())
}

// FuzzCells holds the short cuts for plain numbers to column.Parse.
func FuzzCells(f *testing.F) {
	f.Add("1.50,0,.5,5.,1e3,,NA")
	f.Add("1.2.3,00,0.,.")
	f.Fuzz(func(t *testing.T, line string) {
		cells, kind := strings.Split(line, ","), column.Numbers
		for _, cell := range cells {
			_, ok := column.Parse(column.Numbers, []byte(cell))
			require.Equal(t, ok, columnstore.SuitsNumbers([]byte(cell)), cell)
			if !ok {
				kind = column.Text
			}
		}
		var v column.Vector
		store(t, kind, cells).ReadRun(&v, 0, len(cells))
		for i, cell := range cells {
			want, _ := column.Parse(kind, []byte(cell))
			require.Equal(t, want, v.Value(i))
		}
	})
}

func FuzzOpen(f *testing.F) {
	const rows = 100
	r := rand.New(rand.NewPCG(3, 3))
	for _, source := range sources {
		data := encode(source.kind, makeCells(r, source.cell, rows))
		for range 40 {
			damaged := slices.Clone(data)
			damaged[r.IntN(len(data))] ^= 1 << r.IntN(8)
			f.Add(damaged)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := columnstore.Open(data, rows)
		if err == nil {
			err = c.Verify()
		}
		if err != nil {
			require.ErrorIs(t, err, wire.ErrDamaged)
			return
		}
		var run, one column.Vector
		c.ReadRun(&run, 0, rows)
		for place := range rows {
			c.Read(&one, []uint32{uint32(place)})
			require.Equal(t, run.Value(place), one.Value(0))
		}
	})
}
