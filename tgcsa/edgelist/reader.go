package edgelist

import (
	"context"
	"errors"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func (o Options) compile() (int, int, error) { return 0, 0, nil }

// Reader hands out the rows of files.
type Reader struct{}

// NewReader prepares to read files and folders in order.
func NewReader(context.Context, []string, Options) (*Reader, error) {
	return nil, errors.ErrUnsupported
}

// Next returns a row that is valid until the next call, or io.EOF.
func (r *Reader) Next() (*Row, error) { return nil, errors.ErrUnsupported }

// Clock is the coarsest clock that loses nothing of the rows so far.
func (r *Reader) Clock() tgcsa.Clock { return tgcsa.Clock{} }

// Report says how the input has been read so far.
func (r *Reader) Report() Report { return Report{} }

// Close frees the open file and any temporary ones.
func (r *Reader) Close() error { return nil }

// Load adds the contacts of files and folders to b.
func Load(context.Context, *tgcsa.Builder, []string, Options) (Report, error) {
	return Report{}, errors.ErrUnsupported
}

// ParseTime reads the time in a query, for an index with the given clock.
func ParseTime(string, tgcsa.Clock, Options) (tgcsa.Time, error) {
	return tgcsa.Time{}, errors.ErrUnsupported
}
