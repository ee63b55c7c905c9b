//go:build !purego

package cpu

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// Without this, the tests of the kernels could pass on their twins alone.
func TestEveryArm64RunsTheKernels(t *testing.T) {
	var paths []string
	EachPath(func(name string) { paths = append(paths, name) })
	require.Equal(t, []string{"portable", "neon"}, paths)
}
