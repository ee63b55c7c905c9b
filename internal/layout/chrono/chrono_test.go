package chrono

import (
	"testing"

	"github.com/tgcsa/tgcsa/internal/layout/layouttest"
)

var subject = layouttest.Subject{Codec: Codec}

func TestConformance(t *testing.T) { subject.Run(t, 90) }
