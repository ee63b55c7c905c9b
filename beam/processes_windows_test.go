package main

import (
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/ptest"
)

// The tests with other processes and servers are for Unix.
func TestMain(m *testing.M) { ptest.Main(m) }
