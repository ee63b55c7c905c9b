package cet

import (
	"testing"

	"github.com/tgcsa/tgcsa/internal/layout/layouttest"
)

func TestConformance(t *testing.T) { layouttest.Subject{Codec: Codec}.Run(t, 120) }
