package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// storedFile is what info, verify and export need of each kind of file.
type storedFile interface {
	io.Closer
	describe() (description, error)
	verify() error
	// export writes everything in a format that the export command has checked.
	// A kind that has no use for a selection refuses it with a usage error.
	export(ctx context.Context, out io.Writer, format string, asked *request.Request) error
}

// description is what info prints. Its facts include, in any file, the numbers
// contacts, vertices, edges and bytes, and the string layout.
type description struct {
	facts []fact
	parts []tgcsa.Part // they add up to the file's size
}

// fact has a name in snake case, and a number, a string or a boolean.
type fact struct {
	name  string
	value any
}

// withStored opens a file of any kind for the length of use.
func withStored(path string, use func(storedFile, container.Kind) error) error {
	ix, err := tgcsa.Open(path)
	file, kind := storedFile(indexFile{ix}), container.Index
	if errors.Is(err, tgcsa.ErrWrongKind) {
		file, kind, err = openOtherKind(path)
	}
	if err != nil {
		return explainForeign(err)
	}
	return errors.Join(use(file, kind), file.Close())
}

// withIndex opens an index for the length of use.
func withIndex(path string, use func(*tgcsa.Index) error) error {
	ix, err := tgcsa.Open(path)
	if err != nil {
		return explainForeign(err)
	}
	return errors.Join(use(ix), ix.Close())
}

// needStoredFile is needArgs for a command whose first argument is a tgcsa file.
func needStoredFile(least, most int) cobra.PositionalArgs {
	return cobra.MatchAll(needArgs(least, most), func(_ *cobra.Command, args []string) error {
		info, err := os.Stat(args[0])
		if args[0] == "-" || err == nil && info.Mode()&os.ModeNamedPipe != 0 {
			return usagef("a tgcsa file is read in place, so it cannot come from standard input or a pipe; name the file")
		}
		return nil
	})
}

func explainForeign(err error) error {
	if errors.Is(err, tgcsa.ErrNotIndex) {
		return fmt.Errorf("%w, so not an index; \"tgcsa build\" makes one from a list of contacts", err)
	}
	return err
}
