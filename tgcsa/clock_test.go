package tgcsa

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestFormat(t *testing.T) {
	for want, got := range map[string]string{
		"-7":                       Clock{}.Format(-7),
		"-0.25":                    Clock{Decimals: 2}.Format(-25),
		"1300000000.5":             Clock{Decimals: 3}.Format(1300000000500),
		"60":                       Clock{Step: 20}.Format(3),
		"2024-01-15T15:18:07Z":     Clock{Dates: true}.Format(1705331887),
		"1969-12-31T23:59:59.999Z": Clock{Dates: true, Decimals: 3}.Format(-1),
		"1600-01-01":               Clock{Dates: true, Step: 86400}.Format(-135140),
		"15m":                      Clock{Dates: true, Step: 900}.String(),
		"1us":                      Clock{Dates: true, Decimals: 6}.String(),
		"0.01":                     Clock{Decimals: 2}.String(),
	} {
		require.Equal(t, want, got)
	}
}

func TestLengths(t *testing.T) {
	seconds := Clock{Dates: true}
	for text, want := range map[string]int64{"0": 0, "20": 20, "15m": 900, "1h30m": 5400, "1.5d": 129600, "2w": 1209600, "3000ms": 3} {
		got, err := seconds.ParseLength(text)
		require.NoError(t, err)
		require.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "-1", "1ms", "1y", "1h30", "h", "1 h", "1e3", "99999999999999999999"} {
		_, err := seconds.ParseLength(text)
		require.ErrorIs(t, err, ErrLength, text)
	}
	_, err := Clock{}.WithTick("1h")
	require.ErrorContains(t, err, "--time-unit")
	quarter, err := seconds.WithTick("250ms")
	require.NoError(t, err)
	require.Equal(t, Clock{Dates: true, Decimals: 2, Step: 25}, quarter)
}

func TestFloorIsExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		clock := Clock{Decimals: rapid.IntRange(0, 9).Draw(t, "decimals"), Step: rapid.Int64Range(1, math.MaxInt64).Draw(t, "step")}
		at := Time{rapid.Int64().Draw(t, "whole"), rapid.Int32Range(0, 999_999_999).Draw(t, "nanos")}
		ticks := new(big.Rat).Add(big.NewRat(at.Whole, 1), big.NewRat(int64(at.Nanos), 1e9))
		ticks.Quo(ticks, clock.length())
		got, exact := clock.Floor(at)
		want := new(big.Int).Div(ticks.Num(), ticks.Denom())
		if want.IsInt64() {
			require.Equal(t, []any{want.Int64(), ticks.IsInt()}, []any{got, exact})
		} else {
			require.True(t, !exact && (got == math.MinInt64 && want.Sign() < 0 || got == math.MaxInt64 && want.Sign() > 0))
		}
		if exact {
			require.Equal(t, at, clock.Time(got))
		}
	})
}
