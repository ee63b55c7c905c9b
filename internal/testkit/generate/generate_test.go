package generate

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
)

func TestGraphsAreSeededAndSized(t *testing.T) {
	for _, g := range Graphs {
		contacts := naive.List(slices.Collect(g.Contacts(5000, 1)))
		require.Len(t, contacts, 5000, g.Name)
		require.Equal(t, contacts, naive.List(slices.Collect(g.Contacts(5000, 1))))
		require.NotEqual(t, contacts, naive.List(slices.Collect(g.Contacts(5000, 2))))
		require.Empty(t, contacts.Where(func(c layout.Contact) bool { return c.End <= c.Start }))
		if g.Name != "comm" {
			require.Len(t, contacts.Merged(true), 5000, "%s has no contacts that meet", g.Name)
		}
	}
}

func TestActiveContactsMatchThePaper(t *testing.T) {
	for name, want := range map[string]struct {
		at     int64
		active float64
	}{"comm": {50, 20_000}, "powerlaw": {500, 200_000 * 2.93 / 32.28}, "ba-u5": {500_000, 200_000 * 4.87 / 48.68}} {
		g, err := Find(name)
		require.NoError(t, err)
		active := 0
		for c := range g.Contacts(200_000, 1) {
			if c.Start <= want.at && want.at < c.End {
				active++
			}
		}
		require.InEpsilon(t, want.active, active, 0.05, name)
	}
}

func TestWriteText(t *testing.T) {
	var text strings.Builder
	require.NoError(t, WriteText(&text, slices.Values([]layout.Contact{{Source: 1, Target: 2, Start: -3, End: 4}, {Source: 5, Target: 6, Start: 7, End: 8}})))
	require.Equal(t, "source target start end\n1 2 -3 4\n5 6 7 8\n", text.String())
}
