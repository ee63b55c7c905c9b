// Package indextest builds small indexes for the tests and examples of the
// packages that stand on package tgcsa.
package indextest

import (
	"context"
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Row is a contact between two labels.
type Row struct {
	Source, Target string
	Start, End     int64
}

// Write builds an index of the rows at path.
func Write(path string, options tgcsa.Options, clock tgcsa.Clock, rows []Row) error {
	b, err := tgcsa.Create(path, options)
	if err != nil {
		return err
	}
	defer b.Close()
	if err := b.SetClock(clock); err != nil {
		return err
	}
	for _, r := range rows {
		if err := b.Add(r.Source, r.Target, r.Start, r.End); err != nil {
			return err
		}
	}
	_, err = b.Commit(context.Background())
	return err
}

// Must returns an index of the rows that lives in memory, or panics.
func Must(options tgcsa.Options, clock tgcsa.Clock, rows []Row) *tgcsa.Index {
	folder := must(os.MkdirTemp("", "tgcsa"))
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "test.tg")
	built := Write(path, options, clock, rows)
	data, err := os.ReadFile(path)
	return must(tgcsa.OpenBytes(must(data, errors.Join(built, err))))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Seconds is the clock of [Office].
var Seconds = tgcsa.Clock{Dates: true}

// Office returns the calls of testdata/office.csv.
func Office() []Row {
	_, here, _, _ := runtime.Caller(0)
	file := must(os.Open(filepath.Join(filepath.Dir(here), "..", "..", "..", "testdata", "office.csv")))
	defer file.Close()
	var rows []Row
	for _, cells := range must(csv.NewReader(file).ReadAll())[1:] {
		start, end := must(time.Parse(time.RFC3339, cells[2])), must(time.Parse(time.RFC3339, cells[3]))
		rows = append(rows, Row{cells[0], cells[1], start.Unix(), end.Unix()})
	}
	return rows
}

// Random returns a few rows that start within span ticks of origin, so that
// ties, overlaps, duplicates and self-loops are common. Some are open.
func Random(random *rand.Rand, origin, span int64) []Row {
	vertices, longest, openOneIn := 2+random.IntN(7), 1+random.Int64N(span), 2+random.IntN(30)
	rows := make([]Row, 1+random.IntN(30))
	for i := range rows {
		start := random.Int64N(span)
		end := min(start+1+random.Int64N(longest), span)
		rows[i] = Row{strconv.Itoa(random.IntN(vertices)), strconv.Itoa(random.IntN(vertices)), origin + start, origin + end}
		if random.IntN(openOneIn) == 0 {
			rows[i].End = tgcsa.Forever
		}
	}
	return rows
}

// Contacts returns the rows in the index's numbering.
func Contacts(t testing.TB, ix *tgcsa.Index, rows []Row) []tgcsa.Contact {
	contacts := make([]tgcsa.Contact, len(rows))
	for i, r := range rows {
		u, sourceErr := ix.Lookup(r.Source)
		v, targetErr := ix.Lookup(r.Target)
		require.NoError(t, errors.Join(sourceErr, targetErr))
		if ix.Undirected() && v < u {
			u, v = v, u
		}
		contacts[i] = tgcsa.Contact{Source: u, Target: v, Start: r.Start, End: r.End}
	}
	return contacts
}
