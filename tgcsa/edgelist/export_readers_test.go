package edgelist

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// outsideReader runs another project's reader on an export, and returns its lines.
type outsideReader func(ix *tgcsa.Index, format Format, ending string) []string

func readerFrom(t *testing.T, variable string, command func(setting string) []string) outsideReader {
	setting := os.Getenv(variable)
	if setting == "" {
		t.Skipf("needs the program that .ci/systems installs and names in %s", variable)
	}
	return func(ix *tgcsa.Index, format Format, ending string) []string {
		out, _ := exported(t, ix, tgcsa.Always(), format)
		path := filepath.Join(t.TempDir(), "export"+ending)
		require.NoError(t, os.WriteFile(path, out.Bytes(), 0o600))
		words := append(command(setting), path)
		var complaints strings.Builder
		process := exec.CommandContext(t.Context(), words[0], words[1:]...)
		process.Stderr = &complaints
		lines, err := process.Output()
		require.NoError(t, err, complaints.String())
		return strings.Split(strings.TrimSpace(string(lines)), "\n")
	}
}

func pythonReader(t *testing.T, script string) outsideReader {
	return readerFrom(t, "TGCSA_TEST_PYTHON", func(python string) []string { return []string{python, "-X", "utf8", "testdata/readers/" + script} })
}

func exportable(t *testing.T, text string, options tgcsa.Options) *tgcsa.Index {
	ix, err := indexOfText(t.TempDir(), text, options, Options{})
	require.NoError(t, err)
	t.Cleanup(func() { ix.Close() })
	return ix
}

const (
	openSpells = "source,target,start,end\n<a>,b,1,5\n<a>,b,3,4\nb,c,7,\n"
	timesOfDay = "source,target,time\na,b,2024-01-15 09:30:00.5\na,b,2024-01-15 09:30:00.5\n"
	withValues = "source,target,start,end,key,cost,kind\na,b,1,5,9007199254740993,1.25,=x&y\na,b,3,4,2,,\n"
)

var (
	inMadrid    = tgcsa.Options{Zone: "Europe/Madrid"}
	keepsValues = tgcsa.Options{Keep: []string{"key", "cost", "kind"}}
)

func TestNetworkXReadsItsExport(t *testing.T) {
	read := pythonReader(t, "with_networkx.py")
	check := func(text string, options tgcsa.Options, want ...string) {
		assert.Equal(t, want, read(exportable(t, text, options), NetworkX, ".gexf"))
	}
	check(openSpells, tgcsa.Options{}, `["<a>","b","1.0","4.0",{}]`, `["<a>","b","3.0","3.0",{}]`, `["b","c","7.0","inf",{}]`)
	check(timesOfDay, inMadrid, slices.Repeat([]string{`["a","b","1705307400.5","1705307400.5",{}]`}, 2)...)
	check("a,b,2024-01-15\n", inMadrid, `["a","b","1705273200","1705273200",{}]`)
	check("source,target,time\na,b,1705307400000000001\n", tgcsa.Options{}, `["a","b","1705307400000000001","1705307400000000001",{}]`)
	check(withValues, keepsValues, `["a","b","1","4",{"key_":9007199254740993,"cost":1.25,"kind":"=x&y"}]`, `["a","b","3","3",{"key_":2}]`)
}

func TestDuckDBReadsTheParquetExport(t *testing.T) {
	read := pythonReader(t, "with_duckdb.py")
	check := func(text string, options tgcsa.Options, want ...string) {
		assert.Equal(t, want, read(exportable(t, text, options), Parquet, ".parquet"))
	}
	check(`source,target,time,note`+"\n"+`$'a\xff',é,1,$'\xfe'`+"\n", tgcsa.Options{Keep: []string{"note"}}, "VARCHAR|VARCHAR|BIGINT|VARCHAR", `$'a\xff'|é|1|$'\xfe'`)
	check(openSpells, tgcsa.Options{}, "VARCHAR|VARCHAR|BIGINT|BIGINT", "<a>|b|1|5", "<a>|b|3|4", "b|c|7|None")
	check(timesOfDay, inMadrid, "VARCHAR|VARCHAR|TIMESTAMP WITH TIME ZONE", "a|b|2024-01-15 08:30:00.5+00", "a|b|2024-01-15 08:30:00.5+00")
	check("a,b,2024-01-15\n", inMadrid, "VARCHAR|VARCHAR|DATE", "a|b|2024-01-15")
	check(withValues, keepsValues, "VARCHAR|VARCHAR|BIGINT|BIGINT|BIGINT|DECIMAL(18,2)|VARCHAR", "a|b|1|5|9007199254740993|1.25|=x&y", "a|b|3|4|2|None|None")
	check("source,target,time,x,y\na,b,1,1e30,1e30\na,b,2,0.5,123456789012345678\n", tgcsa.Options{Keep: []string{"x", "y"}},
		"VARCHAR|VARCHAR|BIGINT|DOUBLE|VARCHAR", "a|b|1|1e+30|1e30", "a|b|2|0.5|123456789012345678")
}

func TestGephiReadsItsExport(t *testing.T) {
	read := readerFrom(t, "TGCSA_TEST_GEPHI", func(classPath string) []string {
		return []string{"java", "-Djava.awt.headless=true", "--add-opens=java.base/java.net=ALL-UNNAMED", "-cp", classPath, "testdata/readers/WithGephi.java"}
	})
	check := func(text string, options tgcsa.Options, want ...string) {
		assert.Equal(t, want, read(exportable(t, text, options), GEXF, ".gexf"))
	}
	check(openSpells, tgcsa.Options{}, "<a>|b|1|4", "b|c|7|open")
	check(timesOfDay, inMadrid, "a|b|1705307400500|1705307400500")
	check(withValues, keepsValues, "a|b|1|4|key=9007199254740993|cost=1.25|kind==x&y", "a|b|3|3|key=2|cost=null|kind=null")

	// Gephi has each edge of the office for just the seconds that the index has it.
	text, err := os.ReadFile("../../testdata/office.csv")
	require.NoError(t, err)
	office := exportable(t, string(text), tgcsa.Options{})
	var want []string
	for c, err := range office.Contacts(tgcsa.Always()) {
		require.NoError(t, err)
		earlier, err := office.AppendContacts(nil, c.Source, c.Target, tgcsa.At(c.Start))
		require.NoError(t, err)
		if earlier[0] != c {
			continue
		}
		for longer := true; longer; {
			others, err := office.AppendContacts(nil, c.Source, c.Target, tgcsa.At(c.End-1))
			require.NoError(t, err)
			end := slices.MaxFunc(others, func(a, b tgcsa.Contact) int { return cmp.Compare(a.End, b.End) }).End
			longer, c.End = end > c.End, end
		}
		source, _ := office.Label(c.Source)
		target, _ := office.Label(c.Target)
		want = append(want, fmt.Sprintf("%s|%s|%d|%d", source, target, c.Start*1000, (c.End-1)*1000))
	}
	assert.Less(t, len(want), int(office.Len()))
	assert.ElementsMatch(t, want, read(office, GEXF, ".gexf"))
}
