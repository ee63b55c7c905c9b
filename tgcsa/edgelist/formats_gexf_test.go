package edgelist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

const gexfNodes = `<nodes><node id="0" label="a &amp; b"/><node id="1" label="c"/></nodes>`

func gexfOf(graph, content string) string {
	return `<?xml version="1.0"?><!-- made up --><gexf xmlns="http://gexf.net/1.3"><graph ` + graph + `>` + content + `</graph></gexf>`
}

// gexfEdgeOf is a graph with the one edge from x to y. The edge's tag is left open.
func gexfEdgeOf(graph, edge string) string {
	return gexfOf(graph, `<edges><edge source="x" target="y" `+edge+`</edge></edges>`)
}

// storedRows returns the contacts of the index that a file gives, as export writes them.
func storedRows(t *testing.T, file string) string {
	t.Helper()
	ix := build(t, t.TempDir(), func(b *tgcsa.Builder) {
		_, err := Load(t.Context(), b, []string{"-"}, Options{Stdin: strings.NewReader(file)})
		require.NoError(t, err)
	})
	defer ix.Close()
	var out strings.Builder
	require.NoError(t, Export(t.Context(), &out, ix, tgcsa.Window{}, CSV))
	rows := strings.Fields(out.String())[1:]
	slices.Sort(rows)
	return strings.Join(rows, " ")
}

func TestGEXFTimes(t *testing.T) {
	for _, test := range [][3]string{
		{``, `start="1" end="3">`, "x,y,1,4"},
		{``, `start="1">`, "x,y,1,"},
		{``, `start="1" end="INF">`, "x,y,1,"},
		{``, `start="1.5" end="2.0">`, "x,y,1.5,2.1"},
		{``, `start="1" endopen="3">`, "x,y,1,3"},
		{`timeformat="integer"`, `startopen="1" end="3" endopen="true">`, "x,y,2,3"},
		{`timeformat="date"`, `start="2024-02-28" end="2024-02-29">`, "x,y,2024-02-28,2024-03-01"},
		{``, `start="0" end="99"><spells><spell start="2" end="2"/><spell end="5"/></spells>`, "x,y,2,3 x,y,2,6"},
		{``, `><slices><slice start="2" end="4"/></slices>`, "x,y,2,5"},
		{``, `><spells><spell timestamp="2"/><spell timestamp="7"/></spells>`, "x,y,2 x,y,7"},
		{``, `><spells><spell timestamp="2"/><spell start="7" end="9"/></spells>`, "x,y,2,3 x,y,7,10"},
		{``, `timestamps="&lt;[2, 7]&gt;">`, "x,y,2 x,y,7"},
		{``, `intervals="&lt;[2, 3]; [7, 9]&gt;">`, "x,y,2,4 x,y,7,10"},
		{`mode="slice" timestamp="8"`, `>`, "x,y,8"},
	} {
		contacts := storedRows(t, gexfEdgeOf(test[0], test[1]))
		assert.Equal(t, test[2], contacts, test[1])
	}
	requireRefusal(t, gexfEdgeOf(``, `>`), Options{}, "no time")
	requireRows(t, gexfEdgeOf(``, `>`), Options{Want: Edges}, "x>y")
}

func TestGEXFLabels(t *testing.T) {
	const edges = `<edges><edge source="0" target="1" timestamp="5"/></edges>`
	requireRows(t, gexfOf(``, gexfNodes+edges), Options{}, "a & b>c 5")
	requireRows(t, gexfOf(``, edges+gexfNodes), Options{}, "a & b>c 5")
	report := requireRows(t, gexfOf(``, gexfNodes+`<nodes><node id="2" label="c" start="1"/></nodes>`+edges), Options{}, "0>1 5")
	assert.Contains(t, report.String(), `several nodes have the label "c"`)
	assert.Contains(t, report.String(), "times of 1 node were ignored")
	latin := strings.NewReplacer(`version="1.0"`, `version="1.0" encoding="ISO-8859-1"`, `"c"`, "\"\xe9\"").Replace(gexfOf(``, gexfNodes+edges))
	requireRows(t, latin, Options{}, "a & b>é 5")
}

func TestGEXFDirection(t *testing.T) {
	const edges = `<edges><edge source="y" target="x" timestamp="1"/><edge source="y" target="z" timestamp="2" %s/></edges>`
	for _, test := range [][3]string{
		{``, ``, "y,x,1 y,z,2"},
		{`defaultedgetype="undirected"`, ``, "x,y,1 y,z,2"},
		{`defaultedgetype="undirected"`, `type="directed"`, "x,y,1 y,x,1 y,z,2"},
		{`defaultedgetype="directed"`, `type="mutual"`, "y,x,1 y,z,2 z,y,2"},
	} {
		contacts := storedRows(t, gexfOf(test[0], fmt.Sprintf(edges, test[1])))
		assert.Equal(t, test[2], contacts, test)
	}
	requireRows(t, gexfOf(``, fmt.Sprintf(edges, `type="undirected"`)), Options{Undirected: true}, "y>x 1", "y>z 2")
}

func TestGEXFAttributes(t *testing.T) {
	const declared = `<attributes class="node"><attribute id="0" title="age"/></attributes>
		<attributes class="edge"><attribute id="0" title="date"/><attribute id="1" title="calls"><default>4</default></attribute></attributes>`
	with := func(edge string) string {
		return gexfOf(``, declared+`<edges><edge source="x" target="y" `+edge+`</edge></edges>`)
	}
	const dated = `><attvalues><attvalue for="0" value="2024-01-15"/></attvalues>`
	requireRows(t, with(dated), Options{}, "x>y 2024-01-15")
	requireRows(t, with(`timestamp="3"`+dated), Options{}, "x>y 3")
	requireRows(t, with(`timestamp="3" weight="2.0">`), Options{Want: Weights, Weight: "weight"}, "x>y 3 x2")
	const spells = `><attvalues><attvalue for="1" value="9" timestamp="%d"/></attvalues><spells><spell timestamp="3"/><spell timestamp="5"/></spells>`
	calls := Options{Want: Weights, Weight: "calls"}
	requireRows(t, with(fmt.Sprintf(spells, 5)), calls, "x>y 3 x4", "x>y 5 x9")
	requireRefusal(t, with(fmt.Sprintf(spells, 4)), calls, "changes within a spell")
}

func TestGEXFThatIsRefused(t *testing.T) {
	file := gexfOf(``, gexfNodes+`<edges><edge source="0" target="1" start="1"/><edge source="1" target="0" start="2"/></edges>`)
	requireWholeOrRefused(t, file, len("<?xml"), 1)
	requireRefusal(t, file+file, Options{}, "more follows")
	requireRefusal(t, `<?xml version="1.0"?><graphml/>`, Options{}, "not a table or a GEXF graph")
	requireRefusal(t, "<gexf>"+strings.Repeat("<nodes>", 1001), Options{}, "limit of 1,000 levels")
	requireRefusal(t, gexfEdgeOf(``, "\n"+`start="soon">`), Options{}, "line 2", "soon")
}

func FuzzGEXF(f *testing.F) {
	f.Add(gexfOf(`timeformat="integer"`, gexfNodes+`<attributes class="edge"><attribute id="0" title="t"><default>1</default></attribute></attributes>
		<edges><edge source="0" target="1" type="mutual" intervals="[1,2)"><attvalue for="0" value="1" start="1"/><spell startopen="1" end="5"/></edge></edges>`))
	f.Fuzz(fuzzFile)
}
