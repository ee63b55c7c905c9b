package request

import (
	"errors"
	"fmt"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/motif"
	"github.com/tgcsa/tgcsa/tgcsa/total"
)

// Explain adds to a library's error what it means for the user, or what to do.
func Explain(err error) error {
	switch {
	case errors.Is(err, tgcsa.ErrBug):
		return fmt.Errorf("%w; this is a fault in tgcsa and not in your file, so please report it with the command and \"tgcsa --version\"", err)
	case errors.Is(err, tgcsa.ErrNotDurable):
		return fmt.Errorf("%w; the change is made and readers see it, so do not repeat it, but a power cut may undo it: check the disk, and run \"sync\"", err)
	case errors.Is(err, total.ErrMemory):
		return fmt.Errorf("%w; raise --memory, or select fewer contacts", err)
	case errors.Is(err, motif.ErrMemory):
		return fmt.Errorf("%w; raise --memory, or select fewer contacts", err)
	}
	return err
}
