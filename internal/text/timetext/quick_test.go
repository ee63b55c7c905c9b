package timetext

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stretchr/testify/require"
)

// checkQuick holds whatever the quick functions accept to the general ones, and says whether any did.
func checkQuick(t *testing.T, text string, zone *time.Location, days *Days) bool {
	cell := append([]byte(text), "99999999"...)[:len(text)]
	number, numberErr := ParseNumber(text, 0)
	n, isDigits := Digits(cell)
	if isDigits {
		require.NoError(t, numberErr, text)
		require.Equal(t, []int64{number.Whole, 0}, []int64{n, int64(number.Mark)}, text)
	}
	at, isDecimal := Decimal(cell)
	if isDecimal {
		require.NoError(t, numberErr, text)
		require.Equal(t, number, Number{Time: at, Mark: '.'}, text)
	}
	quick, general := Dates{Zone: zone, Days: days}, Dates{Zone: zone}
	at, isDate := quick.ParseISO(text)
	if isDate {
		want, err := general.ParseAny(text)
		require.NoError(t, err, text)
		require.Equal(t, want, at, text)
	}
	quick.Days = nil
	require.Equal(t, general, quick, text)
	return isDigits || isDecimal || isDate
}

func TestQuickFormsAgreeWithTheGeneralOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	layouts := []string{
		time.DateOnly, time.DateTime, time.RFC3339, time.RFC3339Nano, "2006-01-02 15:04", "2006-01-02 15:04:05.000",
		"2006-01-02 15:04:05-07", "2006-01-02T15:04:05-0700", "2006-01-02 15:04:05.000000 UTC",
	}
	for _, name := range []string{"UTC", "America/New_York", "Australia/Lord_Howe", "America/Sao_Paulo"} {
		zone, err := LoadZone(name)
		require.NoError(t, err)
		days, accepted := new(Days), 0
		const tries = 4000
		for range tries {
			text := time.Unix(random.Int64N(2e9), random.Int64N(1e9)).In(zone).Format(layouts[random.IntN(len(layouts))])
			switch random.IntN(6) {
			case 0:
				text = strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
			case 1:
				text = strconv.FormatFloat(random.ExpFloat64()*1e6, 'f', 1+random.IntN(9), 64)
			}
			if checkQuick(t, text, zone, days) {
				accepted++
			}
			damaged := []byte(text)
			damaged[random.IntN(len(text))] = "0369:/-+. TZ\xff"[random.IntN(13)]
			checkQuick(t, string(damaged), zone, days)
		}
		require.Greater(t, accepted, tries*95/100)
	}
}

func FuzzQuickForms(f *testing.F) {
	for _, seed := range []string{"2024-11-03 01:30:00", "2024-02-30", "2024-01-15T15:18:07.25+01:00", "9223372036854775808", "1.5"} {
		f.Add(seed)
	}
	zone, err := LoadZone("America/New_York")
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, text string) { checkQuick(t, text, zone, new(Days)) })
}
