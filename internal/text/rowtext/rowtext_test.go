package rowtext

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

func TestFormats(t *testing.T) {
	columns := []Column{{Name: "source"}, {Name: "target"}, {Name: "end", Kind: Time}, {Name: "weight", Kind: Number}}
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

func write(t *testing.T, format string, columns []Column, options Options, rows ...[]Cell) (string, *Writer) {
	var out strings.Builder
	w, err := NewWriter(&out, format, columns, options)
	require.NoError(t, err)
	for _, row := range rows {
		require.NoError(t, w.Write(row...))
	}
	require.NoError(t, w.Close())
	return out.String(), w
}

func TestValues(t *testing.T) {
	columns := []Column{{Name: "u"}, {Name: "v"}, Kept("=n,", column.Numbers), Kept("<t>", column.Text)}
	rows := [][]Cell{
		{String("a"), String("b"), Value(column.Decimal(-15, 1)), Value(column.String("-1.5\"\x1b"))},
		{String("a"), String("b"), Value(column.Value{}), Value(column.String("+1"))},
		{String("a"), String("b"), Value(column.Int(7)), Value(column.Value{})},
	}
	for format, want := range map[string][]string{
		CSV:  {`u,v,"'=n,",<t>` + "\n" + `a,b,-1.5,"$'-1.5""\x1b'"` + "\na,b,,'+1\na,b,7,\n"},
		JSON: {`"=n,":-1.5,"<t>":"-1.5\"\u001b"}`, `"=n,":null,"<t>":"+1"}`, `"=n,":7,"<t>":null}`},
		GEXF: {`title="&lt;t&gt;" type="string"`, `value="$&#39;-1.5&#34;\x1b&#39;"`, `<attvalues><attvalue for="c2" value="7"/></attvalues>`},
	} {
		got, _ := write(t, format, columns, Options{}, rows...)
		for _, part := range want {
			assert.Contains(t, got, part)
		}
	}
	got, _ := write(t, TSV, columns, Options{NoHeader: true}, rows...)
	assert.Equal(t, "a\tb\t-1.5\t$'-1.5\"\\x1b'\na\tb\t\t+1\na\tb\t7\t\n", got)

	for _, format := range []string{CSV, JSON} {
		w, err := NewWriter(io.Discard, format, columns, Options{})
		require.NoError(t, err)
		row := []Cell{String("a"), String("b"), Value(column.Decimal(15, 1)), Value(column.String("two words"))}
		assert.Zero(t, testing.AllocsPerRun(100, func() { _ = w.Write(row...) }))
	}
}

func TestOverlappingSpells(t *testing.T) {
	columns := []Column{{Name: "u"}, {Name: "v"}, {Name: "start", Kind: Time}, {Name: "end", Kind: Time}}
	var rows [][]Cell
	for _, span := range [][2]int64{{1, 9}, {2, 4}, {8, 11}, {11, 12}, {20, tgcsa.Forever}, {30, 31}} {
		rows = append(rows, []Cell{String("a"), String("b"), Int(span[0]), Int(span[1])})
	}
	got, w := write(t, GEXF, columns, Options{}, rows...)
	assert.Contains(t, got, `<spells>
<spell start="1" end="10"/>
<spell start="11" end="11"/>
<spell start="20"/>
</spells>`)
	assert.EqualValues(t, 3, w.Joined())

	got, w = write(t, NetworkX, columns, Options{Clock: tgcsa.Clock{Dates: true, Step: 60}}, rows...)
	assert.Contains(t, got, `<spell start="1200" end="INF"/>`)
	assert.Equal(t, len(rows), strings.Count(got, "<spell "))
	assert.Zero(t, w.Joined())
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
