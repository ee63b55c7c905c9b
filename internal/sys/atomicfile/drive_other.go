//go:build unix && !linux && !darwin

package atomicfile

import (
	"errors"
	"os"
)

// systemDrive cannot tell a local disk here, and so takes the safe side.
func systemDrive(*os.File) drive { return drive{shared: true} }

func lockOneByte(*os.File) error { return errors.ErrUnsupported }
