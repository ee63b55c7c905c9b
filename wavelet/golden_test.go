package wavelet

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

// No index stores RRR bitmaps, but programs may, so a golden file holds their bytes fixed.
func TestGoldenMatrixOverRRR(t *testing.T) {
	data, err := os.ReadFile("../testdata/golden/v1/matrix/rrr.bin")
	require.NoError(t, err)
	m, err := OpenMatrix(data)
	require.NoError(t, err)
	require.Equal(t, 2500, m.Len())
	for i := range m.Len() {
		require.EqualValues(t, i*i/1000%7*4+64, m.Access(i))
	}
}
