package edgelist

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// readAll returns rows as "source>target start..end", with times as the final clock prints them.
func readAll(paths []string, options Options) ([]string, Report, error) {
	r, err := NewReader(context.Background(), paths, options)
	if err != nil {
		return nil, Report{}, err
	}
	defer r.Close()
	var rows []Row
	for {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, r.Report(), err
		}
		kept := *row
		kept.Source, kept.Target = slices.Clone(row.Source), slices.Clone(row.Target)
		rows = append(rows, kept)
	}
	format := func(t tgcsa.Time) string {
		tick, exact := r.Clock().Floor(t)
		if !exact {
			return "inexact"
		}
		return r.Clock().Format(tick)
	}
	var texts []string
	for _, row := range rows {
		text := fmt.Sprintf("%s>%s", row.Source, row.Target)
		switch {
		case row.Remove:
			text += " removed"
		case options.Want == Edges:
		case options.Want == Weights:
			text += fmt.Sprintf(" %s x%d", format(row.Start), row.Weight)
		case row.Point:
			text += " " + format(row.Start)
		case row.Open:
			text += " " + format(row.Start) + ".."
		default:
			text += " " + format(row.Start) + ".." + format(row.End)
		}
		texts = append(texts, text)
	}
	return texts, r.Report(), nil
}

func readText(text string, options Options) ([]string, Report, error) {
	options.Stdin = strings.NewReader(text)
	return readAll([]string{"-"}, options)
}

// build makes an index of what fill adds.
func build(t require.TestingT, dir string, fill func(*tgcsa.Builder)) *tgcsa.Index {
	path := filepath.Join(dir, "index.tg")
	b, err := tgcsa.Create(path, tgcsa.Options{Overwrite: true})
	require.NoError(t, err)
	defer b.Close()
	fill(b)
	_, err = b.Commit(context.Background())
	require.NoError(t, err)
	ix, err := tgcsa.Open(path)
	require.NoError(t, err)
	return ix
}

// generate joins the lines that line gives for 0 up to n.
func generate(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

func requireError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		require.ErrorContains(t, err, part)
	}
}
