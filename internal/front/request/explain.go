package request

import (
	"errors"
	"fmt"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/motif"
)

// Explain adds to a library's error what it means for the user, or what to do.
func Explain(err error) error {
	switch {
	case errors.Is(err, tgcsa.ErrBug):
		return fmt.Errorf("%w\nWhen you report it, add the command and the output of \"tgcsa --version\"", err)
	case errors.Is(err, tgcsa.ErrNotDurable):
		return fmt.Errorf("%w; readers see it already, so do not repeat it, but a power cut may still undo it: check the disk", err)
	case errors.Is(err, motif.ErrMemory):
		return fmt.Errorf("%w; raise --memory, or select fewer contacts", err)
	}
	return err
}
