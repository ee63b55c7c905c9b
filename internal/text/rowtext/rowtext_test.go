package rowtext

import (
	"encoding/csv"
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func TestFormats(t *testing.T) {
	columns := []Column{{"source", Label}, {"target", Label}, {"end", Time}, {"weight", Number}}
	for _, test := range []struct {
		format   string
		noHeader bool
		want     string
	}{
		{CSV, false, "source,target,end,weight\n'@a,\"b\tc\",,3\n"},
		{TSV, false, "source\ttarget\tend\tweight\n'@a\t$'b\\tc'\t\t3\n"},
		{TSV, true, "@a\t$'b\\tc'\t\t3\n"},
		{JSON, false, `{"source":"@a","target":"b\tc","end":null,"weight":3}` + "\n"},
		{GEXF, false, `<edge id="0" source="0" target="1" weight="3"/>`},
	} {
		var out strings.Builder
		w, err := NewWriter(&out, test.format, columns, Options{NoHeader: test.noHeader})
		require.NoError(t, err)
		require.NoError(t, w.Write(String("@a"), String("b\tc"), Int(tgcsa.Forever), Int(3)))
		require.NoError(t, w.Close())
		assert.Contains(t, out.String(), test.want)
	}
}

// The standard library's decoders stand in for other programs.
func FuzzLabelsComeBack(f *testing.F) {
	for _, label := range []string{"a", "=1+1", "'=1", " @a", "-5", "'-5", "$'a'", `$'\n'`, "a\r\nb", "\xff\x1b", `DOM\nancy`, "'tis"} {
		f.Add(label)
	}
	f.Fuzz(func(t *testing.T, label string) {
		cells, err := csv.NewReader(strings.NewReader(string(appendCell(nil, []byte(label), ',')) + ",x")).Read()
		require.NoError(t, err)
		require.Equal(t, label, string(Unguard([]byte(cells[0]))))
		require.True(t, strings.IndexAny(cells[0], "=+-@") != 0 || negativeInteger([]byte(cells[0])))

		var text string
		require.NoError(t, json.Unmarshal(AppendJSON(nil, []byte(label)), &text))
		require.Equal(t, label, string(Unescape([]byte(text))))
		require.False(t, strings.ContainsFunc(Terminal(label), unprintable))
	})
}
