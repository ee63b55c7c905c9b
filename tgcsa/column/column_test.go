package column_test

import (
	"encoding/json"
	"math"
	"math/big"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa/column"
)

func TestParse(t *testing.T) {
	for cell, want := range map[string]string{
		"0": "0", "-0.0": "0", "+1": "1", "1.50": "1.5", ".5": "0.5", "5.": "5", "-0.05": "-0.05", "1200": "1200", "1.2E+3": "1200",
		"999999999999999999": "999999999999999999", "0.000123456789012345678": "0.000123456789012345678",
		"1234567890123456789": "1234567890123456800", "0.1000000000000000055511": "0.1", "1.0000000000000000000000": "1",
		"1e20": "100000000000000000000", "1e21": "1e21", "-1.5e-300": "-1.5e-300",
		"": "", "NA": "", "NaN": "", "null": "", "-": "",
	} {
		v, ok := column.Parse(column.Numbers, []byte(cell))
		require.True(t, ok, cell)
		require.Equal(t, want, v.String(), cell)
		require.Equal(t, want == "", v.IsMissing(), cell)
	}
	for _, cell := range []string{"007", "-01", "00.5", " 1", "1 ", "+", ".", "1e", "e1", "1,5", "1_000", "0x10", "Inf", "1e999", "1e-999", "+34600111222"} {
		_, ok := column.Parse(column.Numbers, []byte(cell))
		require.False(t, ok, cell)
		v, _ := column.Parse(column.Text, []byte(cell))
		require.Equal(t, column.String(cell), v)
	}
}

func TestValuesAreOrdered(t *testing.T) {
	long, _ := new(big.Int).SetString("123456789012345678901234567890", 10)
	values := []column.Value{
		{}, column.Float(-1e300), column.Int(math.MinInt64), column.Int(-1), column.Decimal(-1, 30), column.Int(0), column.Decimal(15, 1),
		column.Int(math.MaxInt64), column.BigDecimal(long, 2), column.Decimal(1, -40), column.String("0"), column.String("a"),
	}
	for i, a := range values {
		for j, b := range values {
			require.Equal(t, min(max(i-j, -1), 1), a.Compare(b), "%v and %v", a, b)
		}
	}
	require.Equal(t, "1234567890123456789012345678.9", values[8].String())
	require.Equal(t, column.Int(1000), column.BigDecimal(new(big.Int).Exp(big.NewInt(10), big.NewInt(33), nil), 30))
	require.True(t, column.Float(math.NaN()).IsMissing())
	_, whole := values[6].Int64()
	require.False(t, whole)
}

// FuzzNumbers compares with math/big and strconv.
func FuzzNumbers(f *testing.F) {
	f.Add("1.50", "15e-1")
	f.Add("-123456789012345678901", "9.2e18")
	f.Add("0.1", "1e-320")
	f.Fuzz(func(t *testing.T, first, second string) {
		a, _ := column.Parse(column.Numbers, []byte(first))
		b, _ := column.Parse(column.Numbers, []byte(second))
		if !a.IsNumber() || !b.IsNumber() {
			return
		}
		again, _ := column.Parse(column.Numbers, a.AppendText(nil))
		require.Equal(t, a, again)
		require.True(t, json.Valid(a.AppendText(nil)))
		float, err := strconv.ParseFloat(first, 64)
		require.NoError(t, err)
		require.Zero(t, float-a.Float64())
		if len(first) <= column.MaxDigits && float != 0 {
			exact, _ := new(big.Rat).SetString(first)
			require.Zero(t, exact.Cmp(a.Rat()))
		}
		require.Equal(t, a.Rat().Cmp(b.Rat()), a.Compare(b))
		require.Equal(t, a.Compare(b) == 0, a == b)
	})
}

func texts(v *column.Vector) (all []string) {
	for i := range v.Len() {
		all = append(all, v.Value(i).String())
	}
	return all
}

func TestVectorsKeepTheirViewsWhileTheyCan(t *testing.T) {
	var cents, units, words, merged column.Vector
	copy(cents.ResetMantissas(3, 2), []int64{150, column.NoMantissa, 7})
	copy(units.ResetMantissas(1, 0), []int64{9})
	merged.AppendFrom(&cents, []uint32{2, 1})
	merged.AppendFrom(&cents, []uint32{0})
	_, _, fast := merged.Mantissas()
	require.True(t, fast)
	merged.AppendFrom(&units, []uint32{0})
	require.Equal(t, []string{"0.07", "", "1.5", "9"}, texts(&merged))

	copy(words.ResetCodes(3, &column.Dictionary{Words: []string{"", "a", "b"}}), []uint32{2, 0, 1})
	words.Append(column.String("c"))
	require.Equal(t, []string{"b", "", "a", "c"}, texts(&words))
	words.Reset()
	require.Zero(t, words.Len())
}
