package edgelist

import (
	"archive/zip"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The styles of testBook, by their numbers.
const (
	asDay = iota + 1
	asDayAndTime
	asClock
	asElapsed
	asPadded
	asPrice
)

// testBook is a workbook, with the XML of each sheet's rows.
type testBook struct {
	properties, sharedStrings string
	sheets                    [][2]string // the attributes and the rows
}

func (b testBook) parts() []string {
	const kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	parts := []string{
		"[Content_Types].xml", "<Types/>",
		"xl/sharedStrings.xml", "<sst>" + b.sharedStrings + "</sst>",
		"xl/styles.xml", `<styleSheet><numFmts>
			<numFmt numFmtId="164" formatCode="[$-409]d/m/yy\ h:mm\ AM/PM;@"/><numFmt numFmtId="165" formatCode="[hh]:mm"/>
			<numFmt numFmtId="166" formatCode="00000"/><numFmt numFmtId="167" formatCode="[Red]0.0&quot; days&quot;\h_s"/></numFmts>
			<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
			<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="21"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/></cellXfs></styleSheet>`,
	}
	sheets, links := "", fmt.Sprintf(`<Relationship Id="a" Type="%s/styles" Target="styles.xml"/><Relationship Id="b" Type="%[1]s/sharedStrings" Target="/xl/sharedStrings.xml"/>`, kinds)
	for i, sheet := range b.sheets {
		sheets += fmt.Sprintf(`<sheet %s r:id="s%d"/>`, sheet[0], i)
		links += fmt.Sprintf(`<Relationship Id="s%d" Type="%s/worksheet" Target="worksheets/%[1]d.xml"/>`, i, kinds)
		parts = append(parts, fmt.Sprintf("xl/worksheets/%d.xml", i), "<worksheet><sheetData>"+sheet[1]+"</sheetData></worksheet>")
	}
	return append(parts,
		"xl/workbook.xml", fmt.Sprintf(`<workbook xmlns:r=%q><workbookPr %s/><sheets>%s</sheets></workbook>`, kinds, b.properties, sheets),
		"xl/_rels/workbook.xml.rels", "<Relationships>"+links+"</Relationships>")
}

func (b testBook) file(t *testing.T) string { return zipped(t, b.parts()...) }

func bookOf(rows ...string) testBook {
	return testBook{sheets: [][2]string{{`name="Calls"`, strings.Join(rows, "")}}}
}

// sheetRow takes the XML of a cell as it is, and writes any other string as text.
func sheetRow(cells ...any) string {
	row := "<row>"
	for _, cell := range cells {
		switch text, isText := cell.(string); {
		case !isText:
			row += styled(0, cell)
		case strings.HasPrefix(text, "<c"):
			row += text
		default:
			row += `<c t="inlineStr"><is><t>` + text + "</t></is></c>"
		}
	}
	return row + "</row>"
}

func styled(style int, value any) string { return fmt.Sprintf(`<c s="%d"><v>%v</v></c>`, style, value) }

func TestWorkbookWithATitle(t *testing.T) {
	book := bookOf(sheetRow("Calls of 2024"), `<row r="2"><c r="A2" s="1"/></row>`,
		sheetRow(`<c r="B3" t="s"><v>0</v></c>`, "to", "start", "end"),
		sheetRow(`<c r="B4" t="s"><v>1</v></c>`, `a, "b"`, styled(asDayAndTime, 45306.63758101852), styled(asDay, 45307)),
		strings.Replace(sheetRow("", "#tag", 7, styled(asDayAndTime, 45307.99998842592)), "<row>", `<row r="9">`, 1))
	book.sharedStrings = `<si><t>from</t></si><si><r><t>Zo</t></r><r><t>_x00EB_</t></r><rPh><t>no</t></rPh></si>`
	report := requireRows(t, book.file(t), Options{}, `Zoë>a, "b" 2024-01-15T15:18:07Z..2024-01-16T00:00:00Z`, "#tag>7 2024-01-16T23:59:59Z..")
	assert.Contains(t, report.String(), `xlsx, sheet "Calls"`)
	book.sheets[0][1] += sheetRow("", "a", "b", "soon")
	requireRefusal(t, book.file(t), Options{}, "line 10, column 4")
}

func TestWorkbookCells(t *testing.T) {
	for cell, want := range map[string]string{
		styled(0, "1.1000000000000001"):          "1.1",
		styled(0, "1E+5"):                        "100000",
		styled(asPadded, 42):                     "00042",
		styled(asPrice, 45306):                   "45306",
		styled(asDay, 45306):                     "2024-01-15",
		styled(asDay, 45306.5):                   "2024-01-15T12:00:00",
		styled(asDay, 59):                        "1900-02-28",
		styled(asDay, 61):                        "1900-03-01",
		styled(asDayAndTime, 45306.0000028935):   "2024-01-15T00:00:00.25",
		styled(asClock, 0.4270833333333333):      "10:15:00",
		styled(asClock, 45306.25):                "2024-01-15T06:00:00",
		styled(asElapsed, 1.25):                  "30:00:00",
		`<c t="b"><v>1</v></c>`:                  "true",
		`<c t="d"><v>2024-01-15</v></c>`:         "2024-01-15",
		`<c t="str"><f>A1&amp;1</f><v>x</v></c>`: "x",
	} {
		requireRows(t, bookOf(sheetRow("u", "v", "t"), sheetRow(cell, 2, 3)).file(t), Options{}, want+">2 3")
	}
	mac := bookOf(sheetRow(1, 2, styled(asDay, 43844)))
	mac.properties = `date1904="1"`
	requireRows(t, mac.file(t), Options{}, "1>2 2024-01-15")
}

func TestWorkbookDoubts(t *testing.T) {
	withLast := func(name string, cell any) string {
		return bookOf(sheetRow("u", "v", "start", name), sheetRow(1, 2, styled(asDay, 45306), cell)).file(t)
	}
	requireRefusal(t, withLast("end", `<c><f>C2+1</f><v/></c>`), Options{}, "=C2+1")
	requireRefusal(t, withLast("end", `<c t="e"><v>#REF!</v></c>`), Options{}, "#REF!")
	requireRefusal(t, withLast("duration", 90.0/86400), Options{}, "fractions of a day", "[h]:mm:ss")
	for _, seconds := range []any{styled(asElapsed, 90.0/86400), 90} {
		requireRows(t, withLast("duration", seconds), Options{}, "1>2 2024-01-15T00:00:00Z..2024-01-15T00:01:30Z")
	}
	odd := bookOf(sheetRow("u", "v", "t"), sheetRow(`<c t="e"><v>#N/A</v></c>`, styled(0, "1.23456789012346E+18"), 3),
		strings.Replace(sheetRow(4, 5, 6), "<row>", `<row hidden="1">`, 1), `<mergeCell ref="C2:C3"/>`)
	report := requireRows(t, odd.file(t), Options{}, "#N/A>1234567890123460000 3", "4>5 6")
	for _, note := range []string{"--missing", "15 digits", "hidden", "merged cells"} {
		assert.Contains(t, report.String(), note)
	}
}

func TestWorkbookSheets(t *testing.T) {
	book := testBook{sheets: [][2]string{
		{`name="Blank"`, `<row><c s="1"/></row>`}, {`name="Lists" state="veryHidden"`, sheetRow(7, 8, 9)}, {`name="Week 1"`, sheetRow(1, 2, 3)},
	}}
	report := requireRows(t, book.file(t), Options{}, "1>2 3")
	assert.Contains(t, report.String(), `hidden "Lists"; --sheet`)
	requireRows(t, book.file(t), Options{Sheet: "lists"}, "7>8 9")

	book.sheets = append(book.sheets, [2]string{`name="1"`, sheetRow(4, 5, 6)})
	message := requireRefusal(t, book.file(t), Options{}, `2 sheets, "Week 1", "1"`)
	advised := regexp.MustCompile(`--sheet "(.*)"`).FindStringSubmatch(message)
	require.NotNil(t, advised)
	for name, want := range map[string]string{advised[1]: "1>2 3", "1": "4>5 6", "2": "7>8 9"} {
		requireRows(t, book.file(t), Options{Sheet: name}, want)
	}
	requireRefusal(t, book.file(t), Options{Sheet: "Week 2"}, "no such sheet", `"Blank"`)
}

func TestWorkbookLimits(t *testing.T) {
	stating := func(stored int, unpacked uint64) string {
		var out strings.Builder
		archive := zip.NewWriter(&out)
		parts := bookOf(sheetRow(1, 2, 3)).parts()
		for i := 0; i < len(parts); i += 2 {
			header, content := &zip.FileHeader{Name: parts[i]}, parts[i+1]
			create := archive.CreateHeader
			if parts[i] == "xl/sharedStrings.xml" {
				header.CompressedSize64, header.UncompressedSize64, create, content = uint64(stored), unpacked, archive.CreateRaw, strings.Repeat(" ", stored)
			}
			w, err := create(header)
			require.NoError(t, err)
			fmt.Fprint(w, content)
		}
		require.NoError(t, archive.Close())
		return out.String()
	}
	requireRefusal(t, stating(10, 5<<30), Options{}, "limit of 1024 MiB")
	requireRefusal(t, stating(10, 100<<20), Options{}, "limit of 200 times")
	requireRefusal(t, bookOf(sheetRow(strings.Repeat("a", 17<<20))).file(t), Options{}, "limit of 16 MiB")
	requireRefusal(t, bookOf(strings.Repeat("<a>", 1001)).file(t), Options{}, "limit of 1,000 levels")
	requireRefusal(t, bookOf(`<row><c r="ZZZZZZZZZZZZZZZ1"/></row>`).file(t), Options{}, "out of place")
	requireRefusal(t, bookOf(`<row r="99999999999"/>`).file(t), Options{}, "so many rows")
	requireRefusal(t, bookOf(`<row><c t="s"><v>0</v></c></row>`).file(t), Options{}, "no text number")
}

func FuzzWorkbook(f *testing.F) {
	f.Add(sheetRow("u", "v", "t")+sheetRow(`<c r="A2" t="s"><v>0</v></c>`, styled(asPadded, 2), styled(asDay, 3.5)), "<si><t>a_x000A_</t></si>")
	f.Fuzz(func(t *testing.T, rows, sharedStrings string) {
		book := bookOf(rows)
		book.sharedStrings = sharedStrings
		fuzzFile(t, book.file(t))
	})
}
