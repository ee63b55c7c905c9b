package edgelist

import (
	"testing"
	_ "time/tzdata"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func TestParseTime(t *testing.T) {
	dated := tgcsa.Clock{Dates: true}
	for _, test := range []struct {
		text    string
		clock   tgcsa.Clock
		options Options
		want    tgcsa.Time
		refusal string
	}{
		{text: "-1.25", want: tgcsa.Time{Whole: -2, Nanos: 75e7}},
		{text: "2024-01-15", refusal: "--time-unit"},
		{text: "1970-01-02", clock: dated, options: Options{Zone: "+01:00"}, want: tgcsa.Time{Whole: 82800}},
		{text: "1970-01-02", clock: dated, options: Options{TimeFormat: "%d/%m/%Y"}, want: tgcsa.Time{Whole: 86400}},
		{text: "02/01/1970", clock: dated, refusal: "--time-format"},
		{text: "15000", clock: dated, refusal: "are dates"},
		{text: "1971", clock: dated, want: tgcsa.Time{Whole: 365 * 86400}},
		{text: "1970-02", clock: tgcsa.Clock{Dates: true, Zone: "+01:00"}, want: tgcsa.Time{Whole: 31*86400 - 3600}},
		{text: "1970-01-01 02:00", clock: tgcsa.Clock{Dates: true, Zone: "+01:00"}, want: tgcsa.Time{Whole: 3600}},
		{text: "1970-01-01 02:00", clock: tgcsa.Clock{Dates: true, Zone: "+01:00"}, options: Options{Zone: "UTC"}, want: tgcsa.Time{Whole: 7200}},
		{text: "1970-01-02", clock: tgcsa.Clock{Dates: true, Step: secondsPerDay}, options: Options{Zone: "+01:00"}, want: tgcsa.Time{Whole: 86400}},
		{text: "1500", clock: dated, options: Options{TimeUnit: "ms"}, want: tgcsa.Time{Whole: 1, Nanos: 5e8}},
	} {
		got, err := ParseTime(test.text, test.clock, test.options)
		if test.refusal != "" {
			requireError(t, err, test.refusal)
			continue
		}
		require.NoError(t, err)
		assert.Equal(t, test.want, got, test.text)
	}
}

func TestParsePeriod(t *testing.T) {
	madrid := tgcsa.Clock{Dates: true, Zone: "Europe/Madrid"}
	for text, want := range map[string]string{
		"2023":        "2023-01-01T00:00:00+01:00 2024-01-01T00:00:00+01:00",
		"2023-03":     "2023-03-01T00:00:00+01:00 2023-04-01T00:00:00+02:00",
		"29 Oct 2023": "2023-10-29T00:00:00+02:00 2023-10-30T00:00:00+01:00",
	} {
		from, to, err := ParsePeriod(text, madrid, Options{})
		require.NoError(t, err)
		assert.Equal(t, want, madrid.Format(from.Whole)+" "+madrid.Format(to.Whole))
	}
	for _, text := range []string{"", "23", "2023-13", "2023-01-15 10:00"} {
		_, _, err := ParsePeriod(text, madrid, Options{})
		requireError(t, err, "a year, a month or a day")
	}
	_, _, err := ParsePeriod("2023", tgcsa.Clock{}, Options{})
	requireError(t, err, "plain numbers")
}
