package edgelist

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestJSONLayouts(t *testing.T) {
	const first, second = `{"u":"a]","v":"{\"","t":1}`, `{"t":2,"v":7,"u":"b"}`
	overLines := strings.NewReplacer(`,"`, ",\r\n  \"", `{"u`, "{\n  \"u")
	for name, file := range map[string]string{
		"array":              "[" + first + "," + second + "]",
		"marked":             "\uFEFF [\n" + first + ",\n" + second + "\n]\n",
		"an array a line":    "[" + first + "]\n[]\n[" + second + "]",
		"objects over lines": overLines.Replace(first) + "\n" + overLines.Replace(second),
		"joined objects":     first + second,
		"commas":             "# by hand\n" + first + ",\n" + second + ",\n",
	} {
		rows, _, err := readAll([]string{"-"}, Options{Stdin: iotest.OneByteReader(strings.NewReader(file))})
		assert.NoError(t, err, name)
		assert.Equal(t, []string{`a]>{" 1`, "b>7 2"}, rows, name)
	}
	requireRows(t, "[ ]\n", Options{})
	requireRows(t, `{"u":"a`+"\n"+second+"\n", Options{SkipBad: true}, "b>7 2")
	requireWholeOrRefused(t, "["+first+","+second+"]", len(`[{"u":`), 1)
	requireFirstRow(t, "[", `{"u":1,"v":2,"t":3},`)
}

func TestJSONNonNumbers(t *testing.T) {
	const file = `{"u":"NaN","v":"b \" Infinity","start":1,"end":NaN,"x":[-Infinity]}` + "\n" + `{"u":"b","v":"c","start":2,"end":Infinity}`
	requireRows(t, file, Options{}, `NaN>b " Infinity 1..`, "b>c 2..")
	requireRefusal(t, `[{"u":NaN,"v":1,"t":2}]`, Options{}, "object 1", "missing vertex")
}

func TestJSONThatIsRefused(t *testing.T) {
	deep := strings.Repeat("[", 1001) + strings.Repeat("]", 1001)
	wide := "[" + strings.Repeat("1,", 5000) + "1]"
	for _, test := range [][2]string{
		{"is no object", `[["a","b",1],["b","c",2]]`},
		{"item 2 of the JSON", `[{"u":1,"v":2,"t":3},null]`},
		{"limit of 1,000 levels", `[{"u":1,"v":2,"t":3,"x":` + deep + `}]`},
		{"limit of 1,000 levels", `{"u":1,"v":2,"t":3}` + "\n" + `{"u":1,"v":2,"t":3,"x":` + deep + `}`},
		{"limit of 16,777,216 contacts", `{"u":` + wide + `,"v":` + wide + `,"t":3}`},
		{`orient="records"`, `{"u":{"0":"a","1":"b"},"v":{"0":"b","1":"c"},"t":{"0":1,"1":2}}`},
		{"unreadable time", `{"u":["a","b"],"v":["b","c"],"t":[1,2]}`},
		{"--start 't.$date'", `{"u":1,"v":2,"t":{"$date":"2024-01-01"}}`},
	} {
		requireRefusal(t, test[1], Options{}, test[0])
	}
	requireRefusal(t, `{"at":1,"edges":[{"a":1,"b":2},{"a":3,"b":4}]}`, Options{Source: "edges.a", Target: "edges.b", Start: "at"}, "lie in one list")
	_, _, err := readAll([]string{"-"}, Options{Stdin: io.MultiReader(strings.NewReader(`[{"u":"`), endless('7'))})
	requireError(t, err, "16 MiB")
}

// followFieldAdvice gives the flags that the refusals of a file advise, until it is read.
func followFieldAdvice(t *testing.T, file string) (rows []string, report Report) {
	t.Helper()
	var options Options
	flags := map[string]*string{"source": &options.Source, "target": &options.Target, "start": &options.Start}
	for range len(flags) + 1 {
		rows, report, err := readText(file, options)
		if err == nil {
			require.NotEmpty(t, options.Source, "an object was taken as a label")
			return rows, report
		}
		advice := regexp.MustCompile(`as with --(\w+) '?([^'\s]+)`).FindStringSubmatch(err.Error())
		require.NotNil(t, advice, err)
		*flags[advice[1]] = advice[2]
	}
	require.FailNow(t, "the advice leads nowhere")
	return nil, Report{}
}

// mailAsJSON is the table that the tests of Parquet and Arrow also write.
const mailAsJSON = `[
	{"from": {"age": 30, "id": "a"}, "to": [{"id": "b"}, {"id": "c\"\n"}], "cc": ["x", "y"], "time": 1},
	{"from": {"age": 40, "id": "b"}, "to": [], "cc": ["z"], "time": 2},
	{"from": {"age": 50, "id": "c"}, "to": [{"id": "d"}], "cc": [], "time": 3}]`

func checkMail(t *testing.T, file string) {
	t.Helper()
	rows, report := followFieldAdvice(t, file)
	assert.Equal(t, []string{"a>b 1", "a>c\"\n 1", "c>d 3"}, rows)
	assert.Contains(t, report.String(), "1 row had an empty list")
	requireRows(t, file, Options{Source: "from.age", Target: "cc"}, "30>x 1", "30>y 1", "40>z 2")
	requireRows(t, file, Options{Source: "cc", Target: "to.id"}, "x>b 1", "x>c\"\n 1", "y>b 1", "y>c\"\n 1")
	requireRefusal(t, file, Options{Source: "from.id", Target: "too"}, `"from.age", "from.id", "to.id"`)
}

func TestJSONFieldsAndLists(t *testing.T) {
	checkMail(t, mailAsJSON)
	rows, _ := followFieldAdvice(t, `{"u":{"k.1":{"id":5}},"v":2,"t":{"$date":"2024-01-01"}}`)
	assert.Equal(t, []string{"5>2 2024-01-01"}, rows)
	requireRows(t, `{"u":"[1,2]","v":"{}","t":1}`, Options{Lists: "none"}, "[1,2]>{} 1")
	requireRefusal(t, `{"u":1,"v":[2,null],"t":1}`, Options{}, "missing vertex")

	const plain = `{"u":1,"v":2,"t":3,"call":{}}` + "\n"
	late := strings.Repeat(plain, 150) + `{"u":1,"v":2,"t":3,"call":{"end":9}}`
	rows, _, err := readText(late, Options{End: "call.end"})
	require.NoError(t, err)
	assert.Equal(t, []string{"1>2 3..", "1>2 3..9"}, rows[149:])
	requireRefusal(t, plain, Options{End: "call.end"}, `no line has the key "call.end"`)
}

func TestJSONAgainstTheStandardLibrary(t *testing.T) {
	type mail struct {
		From map[string]string `json:"from"`
		To   []string          `json:"to"`
		Time int               `json:"time"`
	}
	label := rapid.StringOfN(rapid.RuneFrom([]rune("a\"\\[]{},: \né<N")), 1, 5, -1)
	rapid.Check(t, func(t *rapid.T) {
		var mails []mail
		var want []string
		for i := range rapid.IntRange(1, 5).Draw(t, "rows") {
			m := mail{map[string]string{"id": label.Draw(t, "from"), label.Draw(t, "key"): "x"}, rapid.SliceOfN(label, 1, 3).Draw(t, "to"), i}
			for _, to := range m.To {
				want = append(want, fmt.Sprintf("%s>%s %d", m.From["id"], to, i))
			}
			mails = append(mails, m)
		}
		file, err := json.MarshalIndent(mails, "", rapid.SampledFrom([]string{"", "\t"}).Draw(t, "indent"))
		require.NoError(t, err)
		rows, _, err := readText(string(file), Options{Source: "from.id", Lists: "none"})
		require.NoError(t, err)
		require.Equal(t, want, rows)
	})
}

func FuzzJSON(f *testing.F) {
	f.Add(mailAsJSON)
	f.Add(`{"from":{"id":NaN},"to":[[{"id":-Infinity}]],"time":1}`)
	f.Add(`{"u":1,"v":[2,[3]],"t":1}{"u":"\u00e9","v":2,"t":1}`)
	f.Fuzz(func(t *testing.T, file string) {
		fuzzFile(t, file)
		rows, report, err := readText(file, Options{Source: "from.id", Target: "to.id", SkipBad: true})
		if err == nil {
			require.Len(t, rows, int(report.Rows))
		}
	})
}
