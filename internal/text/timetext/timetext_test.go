package timetext

import (
	"math/big"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func FuzzNumberAgainstBigRat(f *testing.F) {
	for _, text := range []string{"0", "-0.25", "1,5", "1.5e9", "-9223372036854775808", "9223372036854775808", ".1234567895", "1e-20", "0.9999999999", "+5.", "1e"} {
		f.Add(text, uint8(0))
		f.Add(text, uint8(3))
	}
	f.Fuzz(func(t *testing.T, text string, decimals uint8) {
		decimals %= 10
		n, err := ParseNumber(text, -int(decimals))
		if err != nil {
			return
		}
		want, ok := new(big.Rat).SetString(strings.NewReplacer(",", ".", "−", "-").Replace(text))
		require.True(t, ok)
		want.Quo(want, new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)))
		miss := want.Sub(want, big.NewRat(n.Whole, 1)).Sub(want, big.NewRat(int64(n.Nanos), billion))
		require.Equal(t, n.Rounded, miss.Sign() != 0)
		require.LessOrEqual(t, miss.Abs(miss).Cmp(big.NewRat(1, 2*billion)), 0)
	})
}

func TestDatesAgainstPackageTime(t *testing.T) {
	layouts := []string{
		time.RFC3339, time.RFC3339Nano, time.DateTime, time.DateOnly, time.RFC1123, time.RFC1123Z, time.ANSIC, time.UnixDate, time.RubyDate,
		"2006-01-02T15:04", "2006/1/2 3:04 PM", "2006.01.02", "20060102T150405Z0700", "2006-01-02 15:04:05,000 -07", "2006-01-02 15:04:05 -0700 UTC",
		"2/1/2006 15:04", "02.01.2006", "02-01-2006 3:04:05pm", "2 January 2006", "02-Jan-2006 15:04", "02Jan2006", "Jan 2, 2006, 3:04 PM",
		"Monday, January 2, 2006 at 3 PM", "02/Jan/2006:15:04:05 -0700",
	}
	rapid.Check(t, func(t *rapid.T) {
		at := time.Unix(rapid.Int64Range(-30e9, 30e9).Draw(t, "seconds"), rapid.Int64Range(0, billion-1).Draw(t, "nanos")).UTC()
		for _, layout := range layouts {
			text := at.Format(layout)
			if strings.Contains(layout, "07") {
				text = at.In(time.FixedZone("", -3*3600)).Format(layout)
			}
			want, err := time.Parse(layout, text)
			require.NoError(t, err)
			got, err := (&Dates{Order: DayFirst}).Parse(text)
			require.NoError(t, err, text)
			require.Equal(t, exact(want), got, text)
		}
	})
}

func TestPatterns(t *testing.T) {
	for format, text := range map[string]string{
		"%d/%m/%Y %H:%M": "01/03/2024 14:05", "%y%m%d%H%M%S": "240301140500", "%Y-%j %I.%M %p": "2024-061 2.05 pm", "%F %T.%f%z": "2024-03-01 15:05:00.0+01:00",
		"MM/DD/YYYY HH:mm": "3/1/2024 14:05", "dd.MM.yyyy HH:mm:ss": "01.03.2024 14:05:00", "02/01/2006 15:04": "01/03/2024 14:05", "mdy": "3/1/24 2:05 PM", "": "March 1st, 2024 14:05",
	} {
		var d Dates
		require.NoError(t, d.SetFormat(format))
		got, err := d.Parse(text)
		require.NoError(t, err, format)
		assert.Equal(t, exact(time.Date(2024, 3, 1, 14, 5, 0, 0, time.UTC)), got, format)
	}
	assert.Error(t, new(Dates).SetFormat("%H:%M"))
	assert.Error(t, new(Dates).SetFormat("%Y %Q"))
}

func TestWhatIsNoDate(t *testing.T) {
	for _, text := range []string{"", "2023-02-29", "2024-13-01", "2024-01-15 25:00", "2024-01-15 10:00 EST", "24-01-15", "10:00", "May 2024", "13/13/2024", "2024-01-15 13:00 PM"} {
		_, err := new(Dates).Parse(text)
		assert.Error(t, err, text)
	}
}

func TestChangesOfTheClocks(t *testing.T) {
	zone, err := LoadZone("Europe/Paris")
	require.NoError(t, err)
	d := Dates{Zone: zone}
	for local, want := range map[string]string{"2024-10-27 02:30": "00:30", "2024-10-27 03:00": "02:00", "2024-03-31 03:00": "01:00", "2024-03-31 01:59": "00:59"} {
		got, err := d.Parse(local)
		require.NoError(t, err)
		assert.Equal(t, want, time.Unix(got.Whole, 0).UTC().Format("15:04"), local)
	}
	assert.EqualValues(t, 1, d.Repeated)
	_, err = d.Parse("2024-03-31 02:30")
	assert.ErrorIs(t, err, errSkipped)
}

func FuzzDates(f *testing.F) {
	f.Add("Mon, 15 Jan 2024 10:04:05.5 PM +01:00", "")
	f.Add("2024-061", "%Y-%j")
	f.Fuzz(func(t *testing.T, text, format string) {
		var d Dates
		if d.SetFormat(format) != nil {
			return
		}
		if at, err := d.Parse(text); err == nil {
			again, err := d.ParseAny(time.Unix(at.Whole, int64(at.Nanos)).UTC().Format(time.RFC3339Nano))
			require.True(t, err == nil && at == again || at.Whole > 1e13 || at.Whole < -1e13)
		}
	})
}
