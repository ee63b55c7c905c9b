package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"unsafe"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/abt"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
	"github.com/tgcsa/tgcsa/tgcsa/lossy"
	"github.com/tgcsa/tgcsa/tgcsa/starzip"
)

// This file holds what the live, archive and weights commands share.

// readRows gives use each row of the files, says how they were read, and
// returns the clock that their times need.
func readRows(cmd *cobra.Command, input *inputFlags, files []string, want edgelist.Want, use func(*edgelist.Row) error) (clock tgcsa.Clock, err error) {
	options, closeRejects, err := input.options(cmd)
	if err != nil {
		return clock, err
	}
	defer func() { err = cmp.Or(err, closeRejects()) }()
	if len(files) == 0 {
		return clock, nil
	}
	bar := newProgress(cmd)
	defer bar.clear()
	options.Want, options.Progress = want, bar.of("reading")
	reader, err := edgelist.NewReader(cmd.Context(), files, options)
	if err != nil {
		return clock, err
	}
	defer reader.Close()
	for err == nil {
		var row *edgelist.Row
		row, err = reader.Next()
		if err == nil {
			err = use(row)
		}
	}
	if err != io.EOF { //nolint:errorlint // an error that wraps EOF is a failure, not the end
		return clock, err
	}
	bar.clear()
	printReport(cmd, reader.Report())
	return reader.Clock(), cmd.Context().Err()
}

// borrowed spares a copy of a row's label, for a call that does not retain it.
func borrowed(label []byte) string { return unsafe.String(unsafe.SliceData(label), len(label)) }

// checkUpdate checks the arguments of a command that creates or updates output.
// It needs no input if it has other work, and then output must exist.
func checkUpdate(cmd *cobra.Command, output string, files []string, otherWork bool) error {
	if len(files) == 0 && !otherWork {
		return needArgs(1, -1)(cmd, files)
	}
	err := checkOutput(output, files)
	if err == nil && len(files) == 0 {
		_, err = os.Stat(output)
	}
	return err
}

func sizeOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return "size unknown"
	}
	return humanize.Bytes(uint64(info.Size()))
}

// openOtherKind reads a tgcsa file that is not an index.
func openOtherKind(path string) (storedFile, container.Kind, error) {
	probe, err := container.Open(path, container.AnyKind)
	if err != nil {
		return nil, 0, err
	}
	kind := probe.Kind()
	if err := probe.Close(); err != nil {
		return nil, 0, err
	}
	switch kind {
	case container.Live:
		graph, err := abt.Open(path)
		return liveFile{loadedFile{path, "trees"}, graph}, kind, err
	case container.Archive:
		archive, err := starzip.Open(path)
		return archiveFile{loadedFile{path, "stars"}, archive}, kind, err
	default:
		tensor, err := lossy.Open(path)
		return weightsFile{loadedFile{path, "tensor"}, tensor}, kind, err
	}
}

// loadedFile is a file that was read into memory, and its structures checked,
// when it was opened.
type loadedFile struct {
	path string
	body string // what info calls the part after the labels
}

func (loadedFile) Close() error { return nil }

func (f loadedFile) verify() error {
	stored, err := container.Open(f.path, container.AnyKind)
	if err != nil {
		return err
	}
	return errors.Join(stored.Verify(), stored.Close())
}

// describeWith adds the file's sizes to facts.
func (f loadedFile) describeWith(facts ...fact) (description, error) {
	stored, err := container.Open(f.path, container.AnyKind)
	if err != nil {
		return description{}, err
	}
	d, rest := description{facts: append(facts, fact{"bytes", stored.Size()})}, stored.Size()
	for i, part := range stored.Parts() {
		name := f.body
		if i == 0 {
			name = "labels"
		}
		d.parts, rest = append(d.parts, tgcsa.Part{Name: name, Bytes: part.Size()}), rest-part.Size()
	}
	d.parts = append(d.parts, tgcsa.Part{Name: "container", Bytes: rest})
	return d, stored.Close()
}

// exportEdges writes a table whose columns are source, target and then more.
func exportEdges(ctx context.Context, out io.Writer, format string, options rowtext.Options, more []rowtext.Column, rows func(yield func(...rowtext.Cell) bool)) error {
	columns := append([]rowtext.Column{{Name: "source", Kind: rowtext.Label}, {Name: "target", Kind: rowtext.Label}}, more...)
	w, err := rowtext.NewWriter(out, format, columns, options)
	if err != nil {
		return err
	}
	defer w.Discard()
	rows(func(cells ...rowtext.Cell) bool {
		err = cmp.Or(w.Write(cells...), ctx.Err())
		return err == nil
	})
	if err != nil {
		return err
	}
	return w.Close()
}
