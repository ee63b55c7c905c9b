package starzip

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCode(t *testing.T) {
	for _, c := range []struct {
		name   string
		core   uint32
		leaves []leaf
		want   string
	}{
		{"the paper's 1,2,3,3,4,5,5", 1, []leaf{{2, 1}, {3, 2}, {4, 1}, {5, 2}}, "[00000001 11100010 11000001 11100010 11000001]"},
		{"the paper's 2,3,3,3,5,5", 2, []leaf{{3, 3}, {5, 2}}, "[00000010 11100001 11000010 10000010 11000001]"},
		{"a self-loop", 3, []leaf{{3, 2}}, "[00000011 11000010]"},
		{"a leaf below its core", 3, []leaf{{1, 1}, {3, 1}}, "[00000011 10000000 11100001 10000010]"},
		{"long numbers", 64, []leaf{{97, 33}}, "[01000001 00000000 10100001 10000001 11000001 11000000]"},
	} {
		code := appendStar(nil, c.core, c.leaves)
		require.Equal(t, c.want, fmt.Sprintf("%08b", code), c.name)
		core, leaves, size := readStar(append(code, 1), 100, nil)
		require.Equal(t, []any{c.core, c.leaves, len(code)}, []any{core, leaves, size}, c.name)
	}
}

func TestLargestNumbers(t *testing.T) {
	want := []leaf{{1, math.MaxInt64}, {math.MaxInt32, 1}}
	_, leaves, size := readStar(appendStar(nil, math.MaxInt32, want), math.MaxInt32, nil)
	require.Equal(t, want, leaves)
	require.LessOrEqual(t, size, 7+20*len(want))
}

func FuzzStar(f *testing.F) {
	for _, seed := range []string{"", "\x01", "\x41", "\x01\x80\xc1", "\x01\xa1", "\x01\xff\xff\xff", "\x02\xe1\xc2\x82\xc1"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, code []byte) {
		const lastNode = 3000
		core, leaves, size := readStar(code, lastNode, nil)
		if size == 0 {
			return
		}
		previous := uint32(0)
		for _, l := range leaves {
			require.True(t, previous < l.node && l.node <= lastNode && l.count > 0)
			previous = l.node
		}
		coreAgain, again, _ := readStar(appendStar(nil, core, leaves), lastNode, nil)
		require.Equal(t, []any{core, leaves}, []any{coreAgain, again})
	})
}
